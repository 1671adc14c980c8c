#pragma once

#include <functional>
#include <map>

#include "compiler/output/compiled.h"
#include "formats/topway/config.h"
#include "formats/topway/file_names.h"
#include "formats/topway/font_slots.h"
#include "formats/topway/pages.h"

namespace panelc::topway {

/// Where one project lies on a drive.
struct ProjectFolders {
  std::string project;  ///< The path of THMT or THMT0n.
  std::string fonts;    ///< The path of Font; empty if there is none.
};

/// `drive` holds the project's folder, in any letter case, or is that folder. Without a `number`, the lowest is taken.
std::optional<ProjectFolders> find_project(const std::string& drive, std::optional<int> number = std::nullopt);

/// One project as a module holds it.
struct Module {
  ProjectFolders folders;
  bool has_pages = false;  ///< False for a build of data alone, which has no Config.TML or PAGES.BIN.
  Config config;
  PagesFile pages_file;
  std::vector<PageRecords> pages;            ///< In the project's order.
  std::map<PageId, std::size_t> page_index;  ///< Into `pages`.
  std::map<FileName, std::string> files;     ///< The path of each file of a known kind.
  std::vector<ListedFont> listed_fonts;
  std::map<FileName, Bytes> fonts;

  /// Null if there is no such page.
  const PageRecords* page(PageId id) const;
  /// Nothing if the project has no such file.
  std::optional<Bytes> read(FileName file) const;
  /// Hands a file to `parser`, if it is there, and puts its path into any FormatError. Returns whether it is there.
  bool parse(FileName file, const std::function<void(ByteView)>& parser) const;
  /// Nothing if the number's size is unknown.
  std::optional<FontSlot> font_slot(FontId id) const;
};

/// A module with only `folders` and `files` filled in.
Module list_module(const ProjectFolders& folders);
void set_pages(Module& module, PagesFile pages);

/// Reads all but the pictures, usr.bin, the script and the password. Throws Error, naming the file, for damage.
Module load_module(const ProjectFolders& folders);
/// The project that the manifest names, or a vendor's first. A build without drive files gives a module without pages.
Module load_module(const output::Compiled& compiled);

/// What the module does to memory at power-on: control variables get their elements' own values.
void load_control_variables(const Module& module, Memory& memory);
/// Writes the initial values that a manifest lists.
void load_initial_values(const output::Manifest& manifest, Memory& memory);

/// Between a code page and its number in Config.TML and command 0xE7. ASCII and UTF-16 have none.
std::optional<int> code_page_number(fonts::CodePage page);
std::optional<fonts::CodePage> code_page_of(int number);

}  // namespace panelc::topway
