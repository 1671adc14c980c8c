#pragma once

#include <deque>

#include "compiler/targets/allocator.h"

namespace panelc::dgus2 {

/// A number that is known only once everything has been allocated.
using Late = std::function<std::int64_t()>;

/// What a control needs of RAM besides a variable's own words.
struct Room {
  int before = 0;  ///< Words before each element that the display keeps for itself.
  int after = 0;   ///< And after each.
  int span = 0;    ///< Words that must exist from the element on, even if they are further elements.
  int growth = 0;  ///< Words to leave free after it, since the host may write more than the variable declares.
};

/// The variable RAM. Widgets say what they need of it, and then allocate() gives everything its VP.
class Variables {
 public:
  explicit Variables(targets::Build& build) : build_(build) {}

  /// The VP of an element's first word, plus `offset`.
  Late address(model::VariableRef element, int offset = 0);
  /// The VP of a number's last word, for controls that work on 16 bits.
  Late low_word(model::VariableRef element);
  /// The curve channel of a graph.
  Late channel(const model::Variable& graph);
  void need(model::VariableRef element, Room room);

  /// Words for the display's own use, which start as `initial` and then zeros.
  Late scratch(source::Place place, int words, Bytes initial = {});
  /// The VP to which buttons that only report write their key IDs.
  Late key_word(source::Place place);
  /// Words at a VP that a description gives as a number. Nothing is allocated over them, nor over `growth` more.
  void avoid(source::Place place, Address vp, int words, int growth);
  /// As avoid(), but anything else that is pinned there is reported, unless it has the same VP and `owner`. A curve
  /// buffer has no owner.
  void occupy(const std::string& what, source::Place place, Address vp, int words, const std::string& owner = {});
  /// As occupy(), for an SP that is given as a variable.
  void use_as_sp(model::VariableRef element, int words, std::string owner, const model::Widget& widget,
                 source::Place place);

  /// The code page of a string: its own, or else that of the first font to show it, or else the project's.
  fonts::CodePage code_page(const model::Variable& variable, const model::Font* shown_in = nullptr);

  /// Also lists the variables in the manifest.
  void allocate();
  // These are for after allocate().
  const Bytes& ram() const { return ram_; }
  std::optional<Address> key_address() const;
  std::map<std::string, int> channels() const;
  /// The widgets that keep something other than zeros in scratch().
  std::vector<source::Place> initialised_scratch() const;

 private:
  struct Entry {
    Room room;
    int last_spanned = 0;  ///< The highest element that has a span.
    std::optional<fonts::CodePage> code_page;
    Address address;
    int stride = 0;
  };
  struct Block {
    targets::Claim claim;
    Bytes initial;
    Address address;
  };

  struct Avoided {
    targets::Pool::Reserved run;  ///< With the room to grow.
    std::uint32_t end = 0;        ///< Of the words that are surely used.
    source::Place place;
  };
  struct NamedSp {
    Late address;
    int words = 0;
    std::string owner;
    source::Place place;
  };

  std::vector<targets::Pool::Reserved> channels_in_other_use();
  void allocate_channels();
  void check_curve_buffers() const;
  void check_named_sps();
  targets::Claim claim_for(const model::Variable& variable);
  void record(const model::Variable& variable);

  targets::Build& build_;
  std::map<const model::Variable*, Entry> entries_;
  std::deque<Block> blocks_;
  std::map<std::pair<Address, std::string>, Block*> occupied_;
  std::vector<Avoided> avoided_;
  std::vector<NamedSp> named_sps_;
  const Block* keys_ = nullptr;
  Bytes ram_;
};

}  // namespace panelc::dgus2
