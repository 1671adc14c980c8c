#include "compiler/targets/topway/lower/elements.h"

#include <fmt/core.h>

#include "compiler/targets/allocator.h"

namespace panelc::topway {
namespace {

/// The host addresses keys, strings and numbers. The others need only differ.
bool host_addresses(RecordType type) {
  return type == RecordType::kKey || type == RecordType::kString || type == RecordType::kNumber;
}

targets::Pool element_pool(RecordType type, const model::Page& page) {
  const std::string& page_name = page.key_owner();
  if (type == RecordType::kKey) return {"keys." + page_name, "key ID", 0, kLastKey.value};
  if (type == RecordType::kString) return {"strings." + page_name, "string ID", 0, kLastString.value};
  if (type == RecordType::kNumber) return {"numbers." + page_name, "number ID", 0, kLastNumber.value};
  return {"elements." + page_name, fmt::format("{} ID", name(type)), 0, kNoElement.value};
}

}  // namespace

PageRecords number_elements(targets::Build& build, const model::Page& source, PageId page,
                            std::vector<Element> elements, std::vector<NamedElement>& named) {
  std::map<RecordType, std::vector<Element*>> by_type;
  for (Element& element : elements) {
    if (!element.numbered) by_type[type_of(element.record)].push_back(&element);
  }
  for (const auto& [type, group] : by_type) {
    std::vector<targets::Claim> claims;
    for (const Element* element : group) {
      const bool locked = host_addresses(type) && !element->name.empty();
      claims.push_back({element->name.empty() ? fmt::format("#{}", claims.size()) : element->name, element->place,
                        element->pin, 1, 1, locked, 0, element->incidental});
    }
    const std::vector<std::uint32_t> numbers = targets::allocate(build, element_pool(type, source), claims);
    for (std::size_t i = 0; i < group.size(); ++i) {
      group[i]->record.element = ElementId(static_cast<std::uint16_t>(numbers[i]));
    }
  }

  PageRecords result{page, {}};
  for (Element& element : elements) {
    Record& record = result.records.emplace_back(std::move(element.record));
    record.page = page;
    const RecordType type = type_of(record);
    if (element.name.empty() || !host_addresses(type) || record.element > kLastKey) continue;
    if (type == RecordType::kKey) {
      build.manifest.keys.push_back({element.name, page, KeyId(record.element.value), box_of(record)});
    } else {
      named.push_back({source.name + "_" + element.name, element.place, page, type, record.element});
    }
  }
  return result;
}

}  // namespace panelc::topway
