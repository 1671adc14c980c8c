#include "tests/targets/topway/simulate/bench.h"

#include "formats/image/png.h"

namespace panelc::test {

TopwayBench::TopwayBench(std::string_view body, const std::map<std::string, Bytes>& files, std::string_view display) {
  write_text(folder / "panel.yaml",
             "format: 1\nname: bench\ndisplay: " + std::string(display) + "\n" + std::string(body) + "\n");
  for (const auto& [name, bytes] : files) system::write_file(folder / name, bytes);
  const Result result = panelc({"build", folder / "panel.yaml", "-o", out()});
  if (result.status != 0) throw std::logic_error(result.err);
  compiled = output::open_output(out());
}

std::unique_ptr<simulate::Device> TopwayBench::module(model::Framing framing, bool ack) const {
  return simulated(compiled, [&](targets::SimulatorOptions& options) {
    options.link.framing = framing;
    options.link.ack = ack;
  });
}

UploadRun TopwayBench::upload(simulate::Device& device, model::Framing framing, const simulate::Faults& faults) const {
  return test::upload(compiled, device, faults, [&](targets::SerialUpload& job) { job.link.framing = framing; });
}

UploadRun TopwayBench::request(simulate::Device& device,
                               const std::vector<std::pair<targets::FamilyOption, std::string>>& options,
                               const simulate::Faults& faults) const {
  return test::upload(compiled, device, faults, [&](targets::SerialUpload& job) {
    for (const auto& [option, value] : options) job.options.set(option, value);
    job.ask_password = [] { return "open sesame"; };
  });
}

Bytes basic(std::string_view digits) {
  return hex("AA " + std::string(digits) + " CC 33 C3 3C");
}

std::string answer_to(simulate::Device& device, std::string_view digits) {
  return to_hex(exchange(device, basic(digits), system::milliseconds(1)));
}

Bytes held(const simulate::Device& device, std::string_view file, std::size_t offset, std::size_t count) {
  const Bytes whole = dumped(device, file);
  return to_bytes(ByteReader(whole, Endian::kBig).slice(offset, count));
}

bool holds_bytes(ByteView whole, ByteView part) {
  return as_text(whole).find(as_text(part)) != std::string_view::npos;
}

Bytes bitmap_png(ByteView bits) {
  Image picture({64, static_cast<int>(bits.size() / 8)}, kWhite);
  for (std::size_t i = 0; i < picture.pixels().size(); ++i) {
    if ((bits[i / 8] << i % 8 & 0x80) != 0) picture.pixels()[i] = kBlack;
  }
  return image::encode_png(picture);
}

}  // namespace panelc::test
