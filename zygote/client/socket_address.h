// Connects and binds Unix sockets by path.
#pragma once

namespace morula {

// Both give a close-on-exec descriptor or a negated errno value, and take paths longer than a
// socket address holds. A connection fails with EAGAIN rather than wait for room in the queue.
int ConnectToPath(const char* path);
int BindToPath(const char* path);

// True if the process that made the socket's other end is this user's, or root's.
bool IsPeerTrusted(int socket);

}  // namespace morula
