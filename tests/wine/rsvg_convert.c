// Stands in for rsvg-convert.exe under Wine, by running the one of Linux.

#include <stdlib.h>
#include <string.h>
#include <windows.h>

int main(int argc, char** argv) {
  typedef LONG(WINAPI * Spawn)(char* const*, int);
  const Spawn spawn = (Spawn)(void*)GetProcAddress(GetModuleHandleA("ntdll.dll"), "__wine_unix_spawnvp");
  // Wine does not pass our environment on.
  char** words = calloc(argc + 3, sizeof *words);
  words[0] = "/usr/bin/env";
  words[1] = getenv("RSVG_LOG") ? "RSVG_LOG=1" : "--";
  memcpy(words + 2, argv, argc * sizeof *argv);
  words[2] = "/usr/bin/rsvg-convert";
  return spawn(words, TRUE);
}
