// A process's table of descriptors: listing, clearing and rearranging it, and passing its entries.
#pragma once

#include <sys/types.h>

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "zygote/os/unique_fd.h"

namespace morula {

// Ascending.
std::vector<int> ListDescriptors();
// Closes all from `first` on, except those in `kept`.
void CloseDescriptors(int first, std::vector<int> kept = {});
// Gives each of `from` the number at the same place in `to`, open across exec. Whatever had such a
// number is lost.
bool RenumberDescriptors(std::vector<int> from, std::span<const int> to);
// The same file under the lowest free number from `lowest` on, closed on exec.
UniqueFd MoveDescriptor(UniqueFd fd, int lowest);
// Gives a regular file's descriptor an offset of its own. False for anything else.
bool ReopenDescriptor(int fd);
// Points descriptors `first` to `last` at /dev/null.
void SilenceDescriptors(int first, int last);

struct Pipe {
  Pipe();

  // False, with errno set, if it could not be made.
  explicit operator bool() const { return static_cast<bool>(reader); }

  UniqueFd reader;
  UniqueFd writer;
};
std::string ReadToEnd(int fd);
bool WriteAll(int fd, std::string_view bytes);

template <typename T>
std::string_view BytesOf(const T& record) {
  return {reinterpret_cast<const char*>(&record), sizeof record};
}

// False unless the socket takes it all without waiting. `passed` is a descriptor, or -1.
bool SendNow(int socket, std::string_view bytes, int passed = -1);
// Does not wait either. Passed descriptors are appended to `passed`; losing one is an error.
ssize_t ReceiveNow(int socket, std::span<char> buffer, std::vector<int>& passed);

}  // namespace morula
