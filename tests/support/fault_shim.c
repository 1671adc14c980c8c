/* Preloaded into panelc, this makes its Nth change to the file system go wrong.
   FAULT_AT=N chooses the change; FAULT_KIND=kill ends the process there, and any other kind fills the disk. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int changes;

static int is_full(void) {
  if (__atomic_add_fetch(&changes, 1, __ATOMIC_SEQ_CST) < atoi(getenv("FAULT_AT"))) return 0;
  if (strcmp(getenv("FAULT_KIND"), "kill") == 0) raise(SIGKILL);
  errno = ENOSPC;
  return 1;
}

#define REAL(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

ssize_t write(int descriptor, const void* bytes, size_t count) {
  struct stat status;
  const int is_file = descriptor > STDERR_FILENO && fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
  return is_file && is_full() ? -1 : REAL(write)(descriptor, bytes, count);
}

int rename(const char* from, const char* to) {
  return is_full() ? -1 : REAL(rename)(from, to);
}

/* Removing needs no space. */
int remove(const char* path) {
  (void)is_full();
  return REAL(remove)(path);
}
