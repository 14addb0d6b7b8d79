// Preloaded, it fails every way to start a process, as the kernel does at a user's limit. That
// limit itself does not bind root.
#include <errno.h>

int fork(void) {
  errno = EAGAIN;
  return -1;
}

int vfork(void) { return fork(); }

int posix_spawn(void) { return EAGAIN; }
