#include "compiler/output/cache_index.h"

#include "compiler/output/cache_bytes.h"
#include "compiler/output/manifest.h"
#include "compiler/output/version.h"

namespace panelc::image {

void cache_fields(auto& io, Info& v) {
  io(v.format, v.size, v.frames, v.delays_ms, v.shape, v.takes_color, v.links);
}

}  // namespace panelc::image

namespace panelc::source {

void cache_fields(auto& io, InputRecord& v) {
  io(v.kind, v.digest, v.size, v.stamp, v.picture, v.ink);
}

}  // namespace panelc::source

namespace panelc::output {

void cache_fields(auto& io, CacheIndex::File& v) {
  io(v.blob, v.stamp);
}

void cache_fields(auto& io, CacheIndex& v) {
  // The files come first, and keep their layout, for files_of_any_index().
  io(v.files, v.recipes, v.memos, v.inputs, v.options, v.report);
}

namespace {

Digest seal_of(ByteView content) {
  return Recipe("index").add(tool_identity(), Digest::of(content)).digest();
}

}  // namespace

Bytes write_index(CacheIndex index) {
  Saver content;
  content(index);
  Bytes bytes = content.finish();
  Digest seal = seal_of(bytes);
  Saver sealed;
  sealed(seal, bytes);
  return sealed.finish();
}

CacheIndex read_index(ByteView bytes) {
  try {
    Digest seal;
    Bytes content;
    Loader{bytes}(seal, content);
    CacheIndex index;
    if (seal == seal_of(content)) Loader{content}(index);
    return index;
  } catch (const FormatError&) {
    return {};
  }
}

std::map<std::string, CacheIndex::File> files_of_any_index(ByteView bytes) {
  try {
    Digest seal;
    Bytes content;
    Loader{bytes}(seal, content);
    std::map<std::string, CacheIndex::File> files;
    Loader{content}(files);
    if (!files.contains(std::string(kManifestName))) files.clear();
    return files;
  } catch (const FormatError&) {
    return {};
  }
}

}  // namespace panelc::output
