#pragma once

#include <stddef.h>

// As much of iconv as panelc uses: one character at a time, between UTF-32BE and another encoding. It looks them up in
// what make_tables.cpp got from glibc, since other converters differ from that in some characters.

extern "C" {
using iconv_t = struct Conversion*;

iconv_t iconv_open(const char* to, const char* from);
size_t iconv(iconv_t conversion, char** in, size_t* in_left, char** out, size_t* out_left);
int iconv_close(iconv_t conversion);
}
