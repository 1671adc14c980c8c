#pragma once

#include "formats/bytes.h"

namespace panelc::topway {

/// THMT/syspwd.pwd, which locks the module's drive: the password's SHA-1 as 40 lower-case digits.
Bytes password_file(std::string_view password);
bool is_password_file(ByteView file);

}  // namespace panelc::topway
