#include <sys/stat.h>

#include "compiler/output/card_image.h"
#include "compiler/output/zip.h"
#include "tests/support/test.h"

namespace panelc::test {
namespace {

void build_boiler_into(const std::string& out) {
  const Result result = panelc({"build", source_path("examples/boiler/panel.yaml"), "-o", out});
  INFO(result.err);
  REQUIRE(result.status == 0);
}

/// Runs a shell command line in which `$0` is panelc.
Result shell_with_panelc(const std::string& line, const TempFolder& work) {
  Result result = run({"sh", "-c", line, build_path("panelc")}, work.path());
  UNSCOPED_INFO(result.out << result.err);
  return result;
}

Bytes bytes_at(const std::string& path, std::int64_t offset, int count) {
  return hex(run({"od", "-An", "-v", "-tx1", "-j", std::to_string(offset), "-N", std::to_string(count), path}).out);
}

}  // namespace

TEST_CASE("a zip holds the drive's files, and no stray ones") {
  const TempFolder work;
  build_boiler_into(work / "out");
  const auto drive = read_tree(work / "out/drive");
  write_text(work / "out/drive/notes.txt", "stray");
  REQUIRE(shell_with_panelc("$0 package out --zip new/ui.zip && unzip -q new/ui.zip -d unpacked", work).status == 0);
  CHECK((read_tree(work / "unpacked") == drive));
  // The first entry's time and date: midnight on 1 January 1980.
  CHECK(bytes_at(work / "new/ui.zip", 10, 4) == hex("00 00 21 00"));
}

TEST_CASE("packages are the same whatever the time, zone, umask, locale and folder") {
  const TempFolder work;
  build_boiler_into(work / "one");
  build_boiler_into(work / "twö @@ two");
  REQUIRE(shell_with_panelc(R"sh(set -e
    export TZ=WEST+11 LC_ALL=C; umask 077
    "$0" package one --zip a.zip; "$0" package one --image a.img
    sleep 2  # FAT and zip count time in steps of two seconds.
    export TZ=EAST-13 LC_ALL=C.UTF-8 SOURCE_DATE_EPOCH=1700000000 MTOOLS_NO_VFAT=1 PATH=/usr/bin:/bin; umask 0
    chmod -R 777 twö*
    "$0" package twö* --zip b.zip; "$0" package twö* --image "twö @@ two/b?@@1.img"
    cmp a.zip b.zip; cmp a.img twö*/b*.img)sh",
                            work)
              .status == 0);
}

TEST_CASE("a card image has an MBR and a sound FAT32 with 4,096-byte clusters") {
  const TempFolder work;
  build_boiler_into(work / "out");
  REQUIRE(panelc({"package", "out", "--image", "card.img"}, work.path()).status == 0);
  const std::string card = work / "card.img";
  // Type 0C, from sector 2,048, for 259 MiB; then no other partition.
  CHECK(bytes_at(card, 446, 16) == hex("00 202100 0C 250421 00080000 00180800"));
  CHECK(bytes_at(card, 462, 48) == Bytes(48));
  CHECK(bytes_at(card, 510, 2) == hex("55 AA"));
  constexpr int kPartition = 1 << 20;
  CHECK(bytes_at(card, kPartition + 11, 3) == hex("0002 08"));
  CHECK(bytes_at(card, kPartition + 28, 8) == hex("00080000 00180800"));
  CHECK(bytes_at(card, kPartition + 82, 8) == to_bytes("FAT32   "));

  struct stat status{};
  REQUIRE(stat(card.c_str(), &status) == 0);
  CHECK(status.st_size == 260 << 20);
  CHECK(status.st_blocks * 512 < 16 << 20);

  const Result check = shell_with_panelc(R"sh(set -e
    dd if=card.img of=partition bs=1M skip=1 conv=sparse status=none
    PATH=$PATH:/usr/sbin fsck.fat -n -v partition
    mkdir copy; mcopy -s -i partition ::/ copy)sh",
                                         work);
  CHECK(check.status == 0);
  CHECK_CONTAINS(check.out, "4096 bytes per cluster");
  CHECK(check.err.empty());
  CHECK(differing_files(work / "out/drive", work / "copy").empty());
}

TEST_CASE("long, alike and accented names and empty files survive packing") {
  std::map<std::string, Bytes> files = {
      {"DWIN_SET/32_背景é.icl", to_bytes("x")}, {"DWIN_SET/-empty", {}}, {"top", {1}}};
  for (int i = 0; i < 120; ++i) files["A/deep folder/LongPictureName" + std::to_string(i) + ".bin"] = Bytes(i * 50, i);
  const TempFolder work;
  output::write_card_image(work / "card.img", files, 1024);
  system::write_file(work / "ui.zip", output::zip_archive(files));
  REQUIRE(shell_with_panelc("export LC_ALL=C.UTF-8; mkdir card && mcopy -s -i card.img@@1M ::/ card && "
                            "dd if=card.img of=partition bs=1M skip=1 conv=sparse status=none && "
                            "PATH=$PATH:/usr/sbin fsck.fat -n partition && "
                            "unzip -q ui.zip -d zip",
                            work)
              .status == 0);
  CHECK((read_tree(work / "card") == files));
  CHECK((read_tree(work / "zip") == files));
  CHECK(system::stamp_of(work / "card.img")->size == 1 << 30);
  CHECK_THROWS_AS(output::write_card_image(work / "bad.img", {{"a:b", {}}}, {}), Error);
  CHECK_THROWS_AS(output::write_card_image(work / "bad.img", {{"a", {}}, {"A", {}}}, {}), Error);
}

TEST_CASE("a package that fails leaves the earlier one whole") {
  const TempFolder work;
  build_boiler_into(work / "out");
  write_text(work / "release/ui", "earlier");
  REQUIRE(shell_with_panelc("PATH=/nowhere $0 package out --image card.img && cp card.img earlier.img", work).status ==
          0);
  const Result full = shell_with_panelc("ulimit -f 9000; $0 package out --image card.img --size 300", work);
  CHECK(full.status == 1);
  CHECK_CONTAINS(full.err, "File too large");
  CHECK(shell_with_panelc("cmp card.img earlier.img && ! ls .card*", work).status == 0);
  CHECK_CONTAINS(shell_with_panelc("$0 package out --image release/ui", work).err, "[foreign-file]");

  const auto package = [&](std::vector<std::string> options) {
    options.insert(options.begin(), {"package", "out"});
    return panelc(options, work.path());
  };
  CHECK(package({}).status == 2);
  CHECK(package({"--zip", "a", "--image", "b"}).status == 2);
  CHECK(package({"--image", "b", "--size", "64"}).status == 2);
  CHECK_CONTAINS(package({"--zip", "release"}).err, "not a regular file");
  CHECK_CONTAINS(package({"--zip", "out/manifest.json"}).err, "would alter the build");
  CHECK_CONTAINS(package({"--zip", "out/drive/ui.zip"}).err, "would alter the build");
  write_text(work / "out/drive/THMT/PAGES.BIN", "altered");
  CHECK_CONTAINS(package({"--zip", "release/ui"}).err, "[incomplete-output]");

  CHECK(read_text(work / "release/ui") == "earlier");
  CHECK(run({"ls", "-A", work / "release"}).out == "ui\n");
}

}  // namespace panelc::test
