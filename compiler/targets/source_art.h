#pragma once

#include "compiler/targets/import_names.h"
#include "compiler/targets/target.h"
#include "formats/image/decode.h"

// The pictures from which a vendor's project was made, which often lie in its folder: `10_pause.bmp`.

namespace panelc::targets {

/// A picture as the display's files hold it.
struct StoredPicture {
  int number = 0;
  Size size;
  std::function<Image()> decode;  ///< Empty if the files lack it.
  std::optional<int> library;     ///< The slot of its library; a folder with that number is preferred.
  /// If not empty, the folder in which the vendor's editor looks for it. One there names it whatever it shows.
  std::string home;
};

/// What the source pictures tell of a stored one. Any part may be empty.
struct PictureSource {
  Label label;
  std::string folder;    ///< The label of the folder that it lies in.
  std::string original;  ///< The path of a lossless file, if that is to be used instead.

  /// Whether an icon with this number and name needs no entry but that of its library's `folder`.
  bool suits_folder(const std::string& library, const std::pair<const int, std::string>& named) const {
    return original.empty() && named.second == library + "_" + std::to_string(named.first);
  }
};

class SourceArt {
 public:
  /// Looks in the job's folder and those below it.
  explicit SourceArt(Import& job);

  /// A source has the stored picture's number and size, and shows the same.
  PictureSource find(const StoredPicture& stored);
  /// Writes the original, or else `stored`, as `STEM_TITLE.ENDING`. Returns that path.
  std::string add_file(const std::string& stem, const PictureSource& source, ByteView stored, std::string_view ending);
  /// Tells the user what was found. Call it last.
  void add_notes();

 private:
  struct Candidate {
    std::string path;
    Label label;
    std::optional<image::Info> info;  ///< Once it has been read.
  };

  void scan(const std::string& folder, int depth);
  Label given(const Label& label) const { return job_.source_names ? label : Label{}; }

  Import& job_;
  std::multimap<int, Candidate> candidates_;
  std::size_t entries_seen_ = 0;
  int stored_ = 0;
  int lossless_ = 0;                 ///< Stored pictures that have a lossless original.
  std::vector<std::string> unlike_;  ///< The names of sources that gave only a name.
};

}  // namespace panelc::targets
