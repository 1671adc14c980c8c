#include "compiler/targets/topway/lower/lowering.h"

#include "compiler/targets/topway/lower/defaults.h"

namespace panelc::topway {

Address Lowering::address_of(model::VariableRef reference) const {
  if (!reference) return kNoAddress;
  return Address(addresses.at(reference.variable).value + reference.index * element_stride(*reference.variable));
}

PageId Lowering::id_of(const model::Page* page) const {
  return page ? page_ids.at(page) : kNoPage;
}

int element_stride(const model::Variable& variable) {
  const auto stride = static_cast<int>(window_of(area_of(variable.type)).stride);
  return variable.type == model::VariableType::kGraph ? stride * variable.length : stride;
}

output::Blob copy_input(output::Store& store, const source::InputFile& file) {
  return store.produce(Recipe("topway copy").add(file.digest).digest(), [&] { return file.read(); });
}

}  // namespace panelc::topway
