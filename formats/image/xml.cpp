#include "formats/image/xml.h"

// expat.h declares its guard against entities that multiply only to those who know that it was built in.
#define XML_DTD
#include <expat.h>
#include <fmt/core.h>

#include <exception>
#include <memory>

#include "formats/unsupported.h"

namespace panelc::image {
namespace {

/// libxml2, which librsvg parses with, stops at 256.
constexpr std::size_t kDeepestXml = 200;
constexpr int kMostXmlElements = 200'000;
/// Past its first 8 MiB, entities may make a document this many times as long.
constexpr float kMostEntityGrowth = 2;

class XmlParser {
 public:
  XmlParser() : parser_(XML_ParserCreateNS(nullptr, ' '), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    XML_Parser parser = parser_.get();
    XML_SetUserData(parser, this);
    XML_SetBillionLaughsAttackProtectionMaximumAmplification(parser, kMostEntityGrowth);
    XML_SetElementHandler(parser, call<&XmlParser::open>, call<&XmlParser::close>);
    XML_SetCharacterDataHandler(parser, call<&XmlParser::add_text>);
    XML_SetProcessingInstructionHandler(parser, call<&XmlParser::check_instruction>);
    XML_SetSkippedEntityHandler(parser, call<&XmlParser::refuse_entity>);
    XML_SetExternalEntityRefHandler(
        parser, [](XML_Parser, const char*, const char*, const char*, const char*) -> int { return XML_STATUS_ERROR; });
  }

  XmlNode parse(ByteView file) {
    const auto* text = reinterpret_cast<const char*>(file.data());
    if (XML_Parse(parser_.get(), text, static_cast<int>(file.size()), XML_TRUE) == XML_STATUS_OK) {
      return std::move(open_.front().children.front());
    }
    if (failure_) std::rethrow_exception(failure_);
    const XML_Error code = XML_GetErrorCode(parser_.get());
    if (code == XML_ERROR_EXTERNAL_ENTITY_HANDLING) refuse_other_file("an entity");
    if (code == XML_ERROR_UNKNOWN_ENCODING) throw UnsupportedFormat("its encoding is unknown", "save it as UTF-8");
    if (code == XML_ERROR_AMPLIFICATION_LIMIT_BREACH)
      throw Error("limit", "its entities grow too far", "export it again");
    throw FormatError(fmt::format("line {}: {}", line(), XML_ErrorString(code)));
  }

 private:
  /// No exception may pass through expat.
  template <auto kMember, class... Arguments>
  static void call(void* data, Arguments... arguments) {
    auto& self = *static_cast<XmlParser*>(data);
    try {
      if (!self.failure_) (self.*kMember)(arguments...);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  int line() const { return static_cast<int>(XML_GetCurrentLineNumber(parser_.get())); }

  void open(const char* full_name, const char** attributes) {
    if (open_.size() > kDeepestXml || ++elements_ > kMostXmlElements) {
      throw Error("limit",
                  fmt::format("it has more than {} elements, or {} levels of them", kMostXmlElements, kDeepestXml),
                  "simplify it, or export it as PNG");
    }
    XmlNode& node = open_.emplace_back(XmlNode{.name = full_name, .line = line()});
    if (const std::size_t gap = node.name.rfind(' '); gap != std::string::npos) {
      node.space = node.name.substr(0, gap);
      node.name.erase(0, gap + 1);
    }
    for (; *attributes != nullptr; attributes += 2) node.attributes.emplace(attributes[0], attributes[1]);
  }

  void close(const char* /*name*/) {
    open_[open_.size() - 2].children.push_back(std::move(open_.back()));
    open_.pop_back();
  }

  void add_text(const char* text, int length) {
    std::vector<XmlNode>& siblings = open_.back().children;
    if (siblings.empty() || !siblings.back().name.empty()) siblings.emplace_back();
    siblings.back().text.append(text, length);
  }

  void check_instruction(const char* target, const char* /*data*/) const {
    if (std::string_view(target) == "xml-stylesheet") refuse_other_file("a style sheet");
  }

  void refuse_entity(const char* /*name*/, int /*is_parameter*/) const { refuse_other_file("an entity"); }

  [[noreturn]] void refuse_other_file(std::string_view what) const {
    throw UnsupportedFormat(fmt::format("line {}: it takes {} from another file", line(), what),
                            "put that into the file itself");
  }

  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_;
  std::vector<XmlNode> open_{1};  ///< The document, then the elements that have not ended.
  int elements_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

std::string_view XmlNode::operator[](const std::string& attribute) const {
  const auto found = attributes.find(attribute);
  return found == attributes.end() ? std::string_view() : found->second;
}

XmlNode parse_xml(ByteView file) {
  return XmlParser().parse(file);
}

std::string xml_escaped(std::string_view text) {
  std::string escaped;
  escaped.reserve(text.size());
  for (const char c : text) {
    if (c == '&' || c == '<' || c == '>' || c == '"') {
      escaped += fmt::format("&#{};", static_cast<int>(c));
    } else {
      escaped += c;
    }
  }
  return escaped;
}

}  // namespace panelc::image
