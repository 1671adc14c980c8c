#pragma once

#include "compiler/targets/topway/lower/lowering.h"
#include "formats/topway/config.h"

namespace panelc::topway {

/// The rate at which a module leaves the factory. Config.TML then gives none.
inline constexpr int kFactoryBaud = 115200;

Config lower_settings(const Lowering& lowering);

/// The content of the drive's lock file, if the settings give a password.
std::optional<Bytes> lower_password(targets::Build& build);

/// Hands the drive's files to the build, after the `files`, `omit` and `spelling` of the family's settings.
void write_drive(Lowering& lowering);

/// Warns that `what` has no effect if `files` or `omit` keeps the build's own file of this kind off the drive.
void warn_if_displaced(const Lowering& lowering, FileKind kind, source::Place place, std::string_view what);

/// For a project without pages, which has no Config.TML.
void warn_of_unwritten_settings(targets::Build& build);

}  // namespace panelc::topway
