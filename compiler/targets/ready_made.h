#pragma once

#include <functional>

#include "compiler/source/digest.h"
#include "compiler/source/input_file.h"

// Files that go to a display as they are. Most have no header, so a failed download would pass for one.

namespace panelc::targets {

struct Build;

/// Throws FormatError for a Git LFS pointer or a web page. For data that may be anything else.
void require_no_stand_in(ByteView file);
/// The same, and for a file that is empty, text, an archive or a computer's font.
void require_display_file(ByteView file);
/// For a file that is shorter than `least`, which is what `whole` has.
FormatError cut_short(std::uint64_t size, std::uint64_t least, std::string_view whole);

/// Reports what `check` throws for the file, and returns whether it passed. `rule` stands for all that `check` depends
/// on besides the content: a file that has passed is not read again.
bool check_ready_made(Build& build, const source::InputFile& file, Digest rule,
                      const std::function<void(ByteView)>& check);
/// For the user's own data, which may be a web page if its name says so.
bool check_user_data(Build& build, const source::InputFile& file);

}  // namespace panelc::targets
