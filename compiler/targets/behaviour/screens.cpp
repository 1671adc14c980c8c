#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "compiler/source/description.h"
#include "compiler/targets/behaviour/dialogs.h"
#include "formats/text.h"

namespace panelc::targets {
namespace {

using model::Button;
using model::Page;
using model::Widget;

constexpr Color kPopupShade{0, 0, 0, 150};
/// No family has more, and pop-ups that open each other would multiply without end.
constexpr std::size_t kMostScreens = 4096;

using Content = std::pair<std::string, const model::ImageAsset*>;

/// What a painted widget says.
Content content_of(const Widget& widget) {
  if (const auto* label = widget.as<model::Label>()) return {label->caption.text, nullptr};
  if (const auto* picture = widget.as<model::FixedImage>()) return {"", picture->image};
  if (const auto* code = widget.as<model::Qr>()) return {code->text.value_or(""), nullptr};
  if (const auto* button = widget.as<Button>()) return {button->caption.text, button->image};
  return {};
}

class ScreenMaker {
 public:
  explicit ScreenMaker(Plan& plan) : plan_(plan), project_(plan.project) {
    designs_.resize(std::max<std::size_t>(project_.languages.size(), 1));
    for (Page& page : project_.pages) {
      numbers_[&page] = described_.size();
      described_.push_back(&page);
      names_.insert(lower_case(page.name));
      // The first language's own pages are changed in place.
      designs_[0].push_back(page.popup ? page : Page{});
    }
    for (std::size_t language = 1; language < designs_.size(); ++language)
      designs_[language] = std::move(project_.languages[language].pages);
    if (!project_.languages.empty()) language_ = project_.variables.find(model::kLanguageVariable);
  }

  void run() {
    if (const auto& saver = project_.settings.screen_saver;
        saver && saver->page != nullptr && (designs_.size() > 1 || saver->page->popup)) {
      plan_.build.diagnostics.error(
          "unsupported", (*project_.settings.node)["screen_saver"]["page"].place,
          "the display has one screen saver page, which can follow neither the language nor a caller",
          "give the pages 'after: {seconds, goto}' instead");
    }
    for (std::size_t language = 0; language < designs_.size(); ++language) {
      for (std::size_t design = 0; design < described_.size(); ++design) {
        if (!described_[design]->popup) described(design, language, nullptr);
      }
    }
    const std::size_t whole_pages = plan_.screens.size();
    link_new_screens();
    for (std::size_t design = 0; design < described_.size(); ++design) {
      if (!described_[design]->popup) continue;
      // The firmware may open it over any page. One that nothing opens is still built, and shown over the first.
      const bool anywhere = (*described_[design]->node)["host"].boolean_or(false);
      const bool unused = !firsts_.contains({design, ""});
      for (std::size_t i = 0; i < whole_pages; ++i) {
        const Screen& caller = plan_.screens[i];
        if (anywhere || (unused && described_[caller.design] == project_.start))
          described(design, caller.language, &caller);
      }
    }
    link_new_screens();
    for (Screen& screen : plan_.screens) {
      if (!screen.opener.empty()) add_overlay(screen);
    }
  }

 private:
  void link_new_screens() {
    while (linked_ < plan_.screens.size()) link(plan_.screens[linked_++]);
  }

  /// Finds or makes a screen. `make` gives its page, which is added only if it is new.
  template <class Make>
  Screen& screen_for(Screen wanted, const Make& make) {
    Screen*& found = screens_[{wanted.design, wanted.language, wanted.caller, wanted.opener}];
    if (found != nullptr) return *found;
    Page& original = *described_[wanted.design];
    if (plan_.screens.size() >= std::max(kMostScreens, described_.size())) {
      throw source::PlacedError(original.place,
                                Error("no-room", fmt::format("the project needs more than {} pages", kMostScreens),
                                      "a pop-up takes one for each page that can be under it, in each language"));
    }
    const Page*& first = firsts_[{wanted.design, wanted.opener}];
    if (first == nullptr && wanted.opener.empty()) {
      if (original.popup) original = make();
      wanted.page = &original;
    } else {
      Page page = make();
      page.name = name_for(wanted, first);
      page.id.reset();
      page.copy_of = first;
      wanted.page = &project_.pages.add(std::move(page));
    }
    if (first == nullptr) first = wanted.page;
    return *(found = &plan_.screens.emplace_back(std::move(wanted)));
  }

  std::string name_for(const Screen& screen, const Page* first) {
    const Screen* under = screen.caller;
    std::string name = described_[screen.design]->name;
    if (!screen.opener.empty()) {
      name += "_" + screen.opener;
      under = under->caller;
    }
    for (; under != nullptr && first != nullptr; under = under->caller)
      name += "_over_" + described_[under->design]->name;
    if (screen.language > 0) name += "_" + project_.languages[screen.language].source->name;
    while (!names_.insert(lower_case(name)).second) name += "_dialog";
    return name;
  }

  /// Puts what never changes of the caller, dimmed, under a page's own widgets.
  void lay_over(Page& page, const Page& caller) const {
    std::vector<Widget> under;
    for (const Widget& widget : caller.widgets) {
      const bool drawn = widget.as<model::Number>() || widget.as<model::Text>() || widget.as<model::Clock>() ||
                         widget.as<model::Native>() || widget.as<model::Raw>();
      const bool changes = std::ranges::any_of(
          widget.states, [&](const model::State& state) { return content_of(*state.look) != content_of(widget); });
      if (drawn || widget.overlay || !widget.visible.empty() || (changes && !widget.as<Button>())) continue;
      Widget& copy = under.emplace_back(Widget{{"", widget.place}, widget.type, widget.box});
      copy.kind = widget.kind;
      copy.part = Widget::Part::kPaint;
      if (auto* button = std::get_if<Button>(&copy.kind)) {
        button->feedback = false;
        if (changes) std::tie(button->caption.text, button->image) = Content{};
      }
    }
    under.push_back({{"", page.place}, "panel", Rect::of(project_.screen)});
    under.back().kind = model::Panel{{kPopupShade}};
    page.widgets.insert(page.widgets.begin(), under.begin(), under.end());
    page.color = caller.color;
    page.background = caller.background;
  }

  Screen& described(std::size_t design, std::size_t language, const Screen* caller) {
    return screen_for({nullptr, design, language, caller}, [&] {
      Page page = designs_[language][design];
      if (caller != nullptr) lay_over(page, *caller->page);
      return page;
    });
  }

  /// The described screen that `screen` is or belongs to, in a language.
  const Screen& in_language(const Screen& screen, std::size_t language) {
    if (!screen.opener.empty()) return in_language(*screen.caller, language);
    return described(screen.design, language,
                     screen.caller != nullptr ? &in_language(*screen.caller, language) : nullptr);
  }

  /// Where a `goto` leads from a described screen. A pop-up that is open already is returned to.
  const Page* destination(const Page* target, const Screen& from) {
    if (target == nullptr) return nullptr;
    const std::size_t design = numbers_.at(target);
    if (!target->popup) return described(design, from.language, nullptr).page;
    for (const Screen* open = &from; open != nullptr; open = open->caller) {
      if (open->design == design) return open->page;
    }
    return described(design, from.language, &from).page;
  }

  /// The position among those built of the language that a button chooses.
  std::optional<std::size_t> chosen_language(const Widget& widget, const Button& button) const {
    if (language_ == nullptr || widget.variable.variable != language_ || button.change != Button::Change::kSet)
      return std::nullopt;
    if (button.operand < 0 || button.operand >= std::ssize(language_->values)) {
      plan_.build.diagnostics.error(
          "out-of-range", widget.place_of(widget.as<Button>() ? "set" : "items"),
          fmt::format("there are {} languages, so none has the number {}", language_->values.size(), button.operand));
    }
    const auto found = std::ranges::find(project_.languages, button.operand,
                                         [](const model::Language& one) { return one.source->number; });
    return found == project_.languages.end() ? std::nullopt
                                             : std::optional<std::size_t>(found - project_.languages.begin());
  }

  void link_button(const Screen& screen, const Widget& widget, Button& button) {
    const std::optional<std::size_t> language = chosen_language(widget, button);
    const Screen& here = in_language(screen, language.value_or(screen.language));
    // Yes goes back to where its button would have.
    const bool closes_dialog =
        !screen.opener.empty() &&
        (screen.key.empty() || widget.name != "yes" ? button.back : !button.back && !button.go_to);
    if (closes_dialog) {
      button.go_to = here.page;
    } else if (button.back) {
      button.go_to = here.caller->page;
    } else {
      button.go_to =
          button.go_to == nullptr && &here != &screen && language ? here.page : destination(button.go_to, here);
    }
  }

  using Furnish = void (*)(Plan&, Screen&, const Widget&);

  /// How to make the page that a widget opens; null if the family needs none.
  Furnish dialog_of(const Widget& widget) const {
    const Abilities& can = plan_.abilities;
    if (const auto* button = widget.as<Button>()) return button->question ? furnish_question : nullptr;
    if (!widget.variable || !widget.variable->is_number()) return nullptr;
    if (widget.as<model::Menu>()) return !can.choices || widget.variable.variable == language_ ? furnish_menu : nullptr;
    const auto* input = widget.as<model::Input>();
    if (input == nullptr || can.keypad) return nullptr;
    if (input->keypad || (input->password && !can.choices)) return furnish_keypad;
    return can.choices ? nullptr : furnish_stepper;
  }

  /// Returns the button that opens it.
  Widget open_dialog(const Screen& screen, Widget& widget, Furnish furnish) {
    Screen& dialog = screen_for({nullptr, screen.design, screen.language, &screen, widget.name},
                                [&] { return Page{{"", widget.place}}; });
    if (furnish == furnish_question)
      dialog.key = (widget.overlay ? "overlay" : described_[screen.design]->name) + "_" + widget.name;
    furnish(plan_, dialog, widget);
    lay_over(*dialog.page, *screen.page);
    dialog.page->timeout = screen.page->timeout;
    if (dialog.keypad) plan_.note(*screen.page, widget, "keypad", "command");

    Widget opener = widget;
    opener.family = &source::Node::absent();
    opener.variable = {};
    opener.states.clear();
    opener.part = Widget::Part::kTouch;
    const auto* button = widget.as<Button>();
    opener.kind = Button{.plate = {.radius = button != nullptr && button->visible ? button->plate.radius : 0},
                         .feedback = button != nullptr && button->feedback,
                         .go_to = dialog.page};
    widget.part = widget.as<Button>() ? Widget::Part::kPaint : Widget::Part::kLive;
    widget.id.reset();
    return opener;
  }

  void check(const Screen& screen, const Widget& widget) const {
    const auto* button = widget.as<Button>();
    if (language_ != nullptr && widget.variable.variable == language_ && !widget.as<model::Menu>() &&
        (button == nullptr || button->change == Button::Change::kAdd)) {
      plan_.build.diagnostics.error("wrong-type", widget.place_of("variable"),
                                    fmt::format("this {} cannot change the language", widget.type),
                                    "use a menu, or a button with 'set'");
    }
    if (screen.opener.empty() && widget.as<model::Input>() && plan_.abilities.keypad &&
        widget.part == Widget::Part::kWhole) {
      screen.page->ok = own_word(plan_, screen, "OK");
      screen.page->cancel = own_word(plan_, screen, "Cancel");
    }
  }

  /// A family's own `goto` knows nothing of the copies.
  void check_own_exit(const Widget& widget) const {
    const source::Node& target = (*(widget.as<model::Native>() ? widget.node : widget.family))["goto"];
    const Page* page = target ? project_.pages.find(target.text) : nullptr;
    if (page == nullptr || (designs_.size() == 1 && !page->popup)) return;
    plan_.build.diagnostics.error(
        "unsupported", target.place,
        page->popup ? "a family's own 'goto' cannot open a pop-up" : "a family's own 'goto' cannot follow the language",
        "use a button's 'goto'");
  }

  void link(Screen& screen) {
    Page& page = *screen.page;
    if (page.timeout && screen.opener.empty())
      page.timeout->go_to =
          page.timeout->go_to != nullptr ? destination(page.timeout->go_to, screen) : screen.caller->page;
    for (std::size_t i = 0; i < page.widgets.size(); ++i) {
      Widget& widget = page.widgets[i];
      check_own_exit(widget);
      if (!model::is_touchable(widget)) continue;
      check(screen, widget);
      if (const Furnish furnish = dialog_of(widget)) {
        Widget opener = open_dialog(screen, widget, furnish);
        page.widgets.insert(page.widgets.begin() + static_cast<std::ptrdiff_t>(++i), std::move(opener));
      } else if (auto* button = std::get_if<Button>(&widget.kind)) {
        link_button(screen, widget, *button);
      } else if (auto* swipe = std::get_if<model::Swipe>(&widget.kind)) {
        for (const Page** side : {&swipe->left, &swipe->right, &swipe->up, &swipe->down})
          *side = destination(*side, screen);
      }
    }
  }

  /// The caller's own, so that it leads where that does. Where the screen is too small for both, the keys come first.
  static void add_overlay(Screen& dialog) {
    std::vector<Widget>& widgets = dialog.page->widgets;
    const std::vector<Widget> own = widgets;
    for (const Widget& widget : dialog.caller->page->widgets) {
      if (!widget.overlay || !intersection(widget.box, dialog.sheet).empty()) continue;
      widgets.push_back(widget);
      widgets.back().id.reset();
      if (std::ranges::count(own, widget.name, &Widget::name) > 0) {
        dialog.overlay_names[widgets.back().name += "_overlay"] = widget.name;
      }
    }
  }

  Plan& plan_;
  model::Project& project_;
  const model::Variable* language_ = nullptr;
  std::vector<Page*> described_;
  std::map<const Page*, std::size_t> numbers_;
  std::vector<std::vector<Page>> designs_;  ///< As read, by language.
  std::set<std::string> names_;
  std::map<std::tuple<std::size_t, std::size_t, const Screen*, std::string>, Screen*> screens_;
  std::map<std::pair<std::size_t, std::string>, const Page*> firsts_;
  std::size_t linked_ = 0;
};

}  // namespace

void make_screens(Plan& plan) {
  ScreenMaker(plan).run();
}

}  // namespace panelc::targets
