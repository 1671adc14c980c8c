#pragma once

#include "compiler/output/manifest.h"

namespace panelc::output {

/// Compiled files on disk: our output folder, or a vendor-built drive, which has no manifest.
struct Compiled {
  std::string root;   ///< The output folder; for a vendor's, the folder that was named.
  std::string drive;  ///< The folder that holds THMT or DWIN_SET. For a vendor's it may also be that folder itself.
  std::optional<Manifest> manifest;

  /// A file that the manifest lists. Throws Error if its content no longer matches.
  Bytes read(const std::string& path) const;
};

/// Opens an output folder and checks every file against the manifest. Throws Error with the check `incomplete-output`
/// if a build was cut short or a file was altered.
Compiled open_output(const std::string& folder);

/// As open_output() for an output folder; takes any other folder for a drive.
Compiled open_output_or_drive(const std::string& folder);

}  // namespace panelc::output
