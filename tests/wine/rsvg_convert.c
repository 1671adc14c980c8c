// Stands in for rsvg-convert.exe under Wine, by running the one of Linux.

#include <windows.h>

int main(int argc, char** argv) {
  (void)argc;
  typedef LONG(WINAPI * Spawn)(char* const*, int);
  const Spawn spawn = (Spawn)(void*)GetProcAddress(GetModuleHandleA("ntdll.dll"), "__wine_unix_spawnvp");
  argv[0] = "/usr/bin/rsvg-convert";
  return spawn(argv, TRUE);
}
