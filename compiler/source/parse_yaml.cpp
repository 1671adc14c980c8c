#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <sstream>
#include <unordered_map>
#include <utility>

#include "compiler/source/decode_text.h"
#include "compiler/source/document.h"
#include "compiler/source/limits.h"

namespace panelc::source {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

Place place_in(const SourceFile& file, std::size_t offset, std::size_t length = 1) {
  return {&file, static_cast<std::uint32_t>(std::min(offset, file.text.size())), static_cast<std::uint32_t>(length)};
}

PlacedError too_deep(Place place) {
  return {place, Error("limit", fmt::format("values are nested more than {} deep", kMaxNesting))};
}

PlacedError too_bracketed(Place place) {
  return {place, Error("limit", fmt::format("more than {} values lie in one pair of brackets", kMaxBracketedValues))};
}

/// Turns the library's events into Nodes.
class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(Document& document, const SourceFile& file, Diagnostics& diagnostics)
      : document_(document), file_(file), diagnostics_(diagnostics) {}

  const Node* root() const { return root_; }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override { anchors_.clear(); }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    // The library also takes the word `null` for nothing, but a label may say it.
    const std::string_view rest = std::string_view(file_.text).substr(place_at(mark).offset);
    const std::string_view word = rest.substr(0, rest.find_first_of(" \t\n,]}:"));
    const bool is_next_key = !wants_key() && rest.substr(word.size()).starts_with(':');
    if ((word == "null" || word == "Null" || word == "NULL" || word == "~") && !is_next_key) {
      OnScalar(mark, "?", anchor, std::string(word));
      return;
    }
    // The mark of a missing value is that of the next token, so its key is the better place.
    const bool has_key = !open_.empty() && open_.back().key != nullptr;
    finish({&make(Node::Kind::kNull, has_key ? open_.back().key->place : place_at(mark)), 1, 0}, anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end())
      throw PlacedError(place_at(mark), Error("syntax", "this alias lies inside its own anchor"));
    if (found->second.depth + std::ssize(open_) > kMaxNesting) throw too_deep(place_at(mark));
    count(found->second.values, place_at(mark));
    attach(found->second);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    Node& node = make(Node::Kind::kScalar, place_at(mark));
    node.text = value;
    node.quoted = tag != "?";
    node.place.length = typed_length(node);
    if (tag.size() > 1 && tag.starts_with('!')) {
      diagnostics_.error("syntax", node.place, fmt::format("YAML takes '{}' for a tag", tag), "put the text in quotes");
    }
    count(value.size() / kBytesPerValue, node.place);
    finish({&node, 1 + value.size() / kBytesPerValue, 0}, anchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value style) override {
    open(Node::Kind::kList, mark, anchor, style);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value style) override {
    open(Node::Kind::kMap, mark, anchor, style);
  }
  void OnMapEnd() override { close(); }

 private:
  struct Built {
    const Node* node;
    std::size_t values;  ///< With aliases expanded.
    int depth;
  };
  struct Open {
    Node* node;
    YAML::anchor_t anchor;
    std::size_t values = 1;
    int depth = 1;
    const Node* key = nullptr;
  };

  Place place_at(const YAML::Mark& mark) const { return place_in(file_, std::max(mark.pos, 0)); }
  bool wants_key() const { return !open_.empty() && open_.back().node->is_map() && open_.back().key == nullptr; }

  std::uint32_t typed_length(const Node& scalar) const {
    const std::string_view rest = std::string_view(file_.text).substr(scalar.place.offset);
    if (!rest.starts_with('"') && !rest.starts_with('\'')) return std::max<std::size_t>(1, scalar.text.size());
    std::size_t end = 1;
    while (end < rest.size() && rest[end] != rest[0]) end += rest[end] == '\\' && rest[0] == '"' ? 2 : 1;
    return std::min(end + 1, rest.size());
  }

  void count(std::size_t values, Place place) {
    document_.expanded_values += values;
    if (document_.expanded_values <= kMaxExpandedValues) return;
    throw PlacedError(place, Error("limit", fmt::format("aliases expand to more than {} values", kMaxExpandedValues)));
  }

  Node& make(Node::Kind kind, Place place) {
    count(1, place);
    if (bracket_ != nullptr && ++bracketed_ > kMaxBracketedValues) throw too_bracketed(bracket_->place);
    Node& node = document_.nodes.emplace_back();
    node.kind = kind;
    node.place = place;
    return node;
  }

  void open(Node::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor, YAML::EmitterStyle::value style) {
    if (std::ssize(open_) >= kMaxNesting) throw too_deep(place_at(mark));
    open_.push_back({&make(kind, place_at(mark)), anchor});
    if (style == YAML::EmitterStyle::Flow && bracket_ == nullptr) {
      bracket_ = open_.back().node;
      bracketed_ = 0;
    }
  }

  void close() {
    const Open done = open_.back();
    open_.pop_back();
    Node& node = *done.node;
    if (&node == bracket_) bracket_ = nullptr;
    if (node.is_map()) settle_keys(node);
    // Underline a short list such as a box whole.
    if (!node.items.empty() && file_.text[node.place.offset] == '[' && node.items.back()->is_scalar()) {
      const Place last = node.items.back()->place;
      if (last.offset > node.place.offset) node.place.length = last.offset + last.length + 1 - node.place.offset;
    }
    finish({&node, done.values, done.depth}, done.anchor);
  }

  /// Drops repeated keys, then adds what `<<` merges: the map's own keys win, then those of the earlier source.
  void settle_keys(Node& map) {
    std::unordered_map<std::string_view, const Node*> seen;
    std::vector<const Node*> merged;
    std::erase_if(map.entries, [&](const Node::Entry& entry) {
      if (entry.key->text == "<<" && !entry.key->quoted) {
        for (const Node* source : entry.value->is_list() ? entry.value->items : std::vector{entry.value}) {
          if (!source->is_map()) diagnostics_.error("syntax", entry.key->place, "'<<' merges a map, or a list of maps");
          merged.push_back(source);
        }
        return true;
      }
      const auto [first, fresh] = seen.emplace(entry.key->text, entry.key);
      if (!fresh && !flooded()) {
        diagnostics_.error("repeated-key", entry.key->place, fmt::format("'{}' is given twice", entry.key->text),
                           fmt::format("the first is at {}", describe(first->second->place)));
      }
      return !fresh;
    });
    for (const Node* source : merged) {
      for (const Node::Entry& entry : source->entries) {
        if (seen.emplace(entry.key->text, entry.key).second) map.entries.push_back(entry);
      }
    }
  }

  /// Finding the line of each first key would take a file of nothing but repeats quadratic time.
  bool flooded() { return ++repeats_ > 100; }

  void finish(const Built& built, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchors_[anchor] = built;
    attach(built);
  }

  void attach(const Built& built) {
    if (open_.empty()) {
      if (built.node->kind == Node::Kind::kNull) return;
      if (root_ != nullptr) {
        throw PlacedError(built.node->place, Error("syntax", "a second YAML document starts here",
                                                   "remove the '---' above it, or move it to a file under 'include'"));
      }
      root_ = built.node;
      return;
    }
    Open& parent = open_.back();
    parent.values += built.values;
    parent.depth = std::max(parent.depth, built.depth + 1);
    if (parent.node->is_list()) {
      parent.node->items.push_back(built.node);
    } else if (parent.key != nullptr) {
      parent.node->entries.push_back({std::exchange(parent.key, nullptr), built.node});
    } else if (built.node->is_scalar()) {
      parent.key = built.node;
    } else {
      throw PlacedError(built.node->place, Error("syntax", "a key must be plain text"));
    }
  }

  Document& document_;
  const SourceFile& file_;
  Diagnostics& diagnostics_;
  std::vector<Open> open_;
  std::unordered_map<YAML::anchor_t, Built> anchors_;
  const Node* root_ = nullptr;
  const Node* bracket_ = nullptr;  ///< The outermost that is open.
  std::size_t bracketed_ = 0;
  int repeats_ = 0;
};

bool parts_values(char c) {
  return c == '[' || c == '{' || c == ',' || c == ':' || c == '-' || c == '?';
}

/// The text as the library reads it. The library holds all of a bracketed value in memory before it reports any, so
/// this stops it when it has read too far ahead of the tree.
class MeteredText final : public std::stringbuf {
 public:
  MeteredText(const SourceFile& file, const Document& document)
      : std::stringbuf(file.text, std::ios::in), file_(file), document_(document) {}

 private:
  std::streamsize xsgetn(char* to, std::streamsize most) override {
    if (std::exchange(nodes_, document_.nodes.size()) != document_.nodes.size()) {
      ahead_ = 0;
      start_ = gptr() - eback();
    }
    const std::streamsize count = std::stringbuf::xsgetn(to, most);
    ahead_ += std::count_if(to, to + count, parts_values);
    if (ahead_ <= kMaxBracketedValues) return count;
    throw too_bracketed(place_in(file_, start_));
  }

  const SourceFile& file_;
  const Document& document_;
  std::size_t nodes_ = 0;
  std::size_t ahead_ = 0;
  std::size_t start_ = 0;
};

/// Catches the gross cases before the library spends seconds on them.
void check_bulk(Document& document, const SourceFile& file) {
  constexpr int kSurelyTooDeep = 16 * kMaxNesting;  // Brackets inside texts count too.
  int depth = 0;
  for (std::size_t i = 0; i < file.text.size(); ++i) {
    const char c = file.text[i];
    if ((c == '[' || c == '{') && ++depth > kSurelyTooDeep) throw too_deep(place_in(file, i));
    if (c == ']' || c == '}') depth = std::max(depth - 1, 0);
    if (parts_values(c) && ++document.written_values > kMaxWrittenValues) {
      throw PlacedError(place_in(file, i),
                        Error("limit", fmt::format("the description has more than {} values", kMaxWrittenValues)));
    }
  }
}

/// Inside braces, an unquoted colour hides the closing brace, and the library fails lines later.
std::optional<Place> hidden_brace(const SourceFile& file, std::size_t before) {
  const std::string_view text = file.text;
  for (std::size_t start = 0; start <= before && start < text.size();) {
    const std::string_view line = text.substr(start, text.find('\n', start) - start);
    const std::size_t colon = line.find(": #");
    const std::string_view head = line.substr(0, colon);
    if (colon != kNowhere && head.find('#') != head.find_first_not_of(' ') &&
        std::count(head.begin(), head.end(), '"') % 2 == 0 && line.find_first_of(",}", colon) != kNowhere) {
      if (const auto comment = comment_after(place_in(file, start + colon, 0))) return comment;
    }
    start += line.size() + 1;
  }
  return std::nullopt;
}

/// What comes along when a description is copied from a web page or a chat.
std::optional<PlacedError> pasted_mark(const SourceFile& file, std::size_t before) {
  const std::string_view text = file.text;
  if (const std::size_t fence = text.starts_with("```") ? 0 : text.find("\n```"); fence <= before) {
    return PlacedError(place_in(file, text.find('`', fence), 3),
                       Error("syntax", "this is a Markdown code fence", "remove the ``` lines"));
  }
  if (const std::size_t colon = text.find(":\xC2\xA0"); colon <= before) {
    return PlacedError(place_in(file, colon + 1),
                       Error("syntax", "a no-break space follows this colon", "replace it with a plain space"));
  }
  return std::nullopt;
}

PlacedError explain(const YAML::Exception& failure, const SourceFile& file) {
  const Place place = place_in(file, std::max(failure.mark.pos, 0));
  if (const auto comment = hidden_brace(file, place.offset)) return {*comment, comment_error(*comment)};
  if (const auto culprit = pasted_mark(file, place.offset)) return *culprit;
  const auto says = [&](std::string_view part) { return failure.msg.find(part) != kNowhere; };
  std::string hint;
  if (says("escape") || says("hex number")) hint = "in double quotes a backslash starts an escape; write paths with /";
  if (says("anchor")) hint = "an anchor must come before its aliases, in the same file";
  if (says("flow")) hint = "a bracket or brace above is not closed, or a comma is missing";
  if (says("map value")) hint = "check the indentation, and put text that holds ': ' in quotes";
  const std::size_t mark = file.text.find_first_not_of(' ', place.offset);
  if (mark != kNowhere && file.text[mark] == '?')
    hint = "inside braces and brackets, put text that holds a '?' in quotes";
  if (says("not found") && hint.empty()) hint = "check the indentation of this line and the one above";
  return {place, Error("syntax", fmt::format("this is not valid YAML: {}", failure.msg), hint)};
}

}  // namespace

std::optional<Place> comment_after(Place place) {
  const std::string_view text = place.file->text;
  const std::size_t start = text.find_first_not_of(": \t", place.offset + place.length);
  if (start == kNowhere || text[start] != '#') return std::nullopt;
  const std::size_t end = std::min(text.find_first_of(" \t\n,}]#", start + 1), text.size());
  if (end == start + 1) return std::nullopt;
  return place_in(*place.file, start, end - start);
}

Error comment_error(Place comment) {
  const std::string word = comment.file->text.substr(comment.offset, comment.length);
  return {"unquoted-color", fmt::format("YAML reads {} as a comment", word),
          fmt::format("put it in quotes: \"{}\"", word)};
}

const Node& parse_yaml(Document& document, const std::string& path, ByteView bytes, Diagnostics& diagnostics) {
  SourceFile& file = document.files.emplace_back(SourceFile{path, {}});
  document.bytes += bytes.size();
  if (document.bytes > kMaxDescriptionBytes) {
    throw PlacedError({&file},
                      Error("limit", fmt::format("the description is larger than {} MiB", kMaxDescriptionBytes >> 20)));
  }
  decode_text(bytes, file);
  check_bulk(document, file);
  TreeBuilder builder(document, file, diagnostics);
  try {
    MeteredText text(file, document);
    std::istream stream(&text);
    YAML::Parser parser(stream);
    // On some stray tokens the library yields empty documents for ever, so the count is bounded.
    constexpr int kMostDocuments = 8;
    for (int documents = 1; parser.HandleNextDocument(builder); ++documents) {
      if (documents == kMostDocuments)
        throw PlacedError(document.nodes.back().place, Error("syntax", "this is not valid YAML"));
    }
  } catch (const YAML::Exception& failure) {
    throw explain(failure, file);
  }
  if (builder.root() != nullptr) return *builder.root();
  return document.nodes.emplace_back(Node{.kind = Node::Kind::kNull, .place = {&file}});
}

}  // namespace panelc::source
