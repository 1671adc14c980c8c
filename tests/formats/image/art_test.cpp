#include "formats/image/decode.h"
#include "formats/image/jpeg.h"
#include "formats/image/profile.h"
#include "tests/support/pictures.h"
#include "tests/support/python.h"

namespace panelc::test {

TEST_CASE("colour profiles and gamma are converted to sRGB") {
  const TempFolder folder;
  run_pillow(folder, R"(
from PIL.PngImagePlugin import PngInfo
import struct
srgb, icc = ImageCms.createProfile('sRGB'), '/usr/share/color/icc/ghostscript/'
green = Image.new('RGB', (8, 8), '#00a651')
def save(picture, profile, *names):
    for name in names: picture.save(name, icc_profile=open(icc + profile, 'rb').read(), quality=100, lossless=True)
adobe = ImageCms.profileToProfile(green, srgb, icc + 'a98.icc')
save(adobe, 'a98.icc', 'adobe.png', 'adobe.jpg', 'adobe.webp')
save(adobe.quantize(), 'a98.icc', 'indexed.png')
save(Image.new('RGBA', (8, 8), adobe.getpixel((0, 0)) + (77,)), 'a98.icc', 'alpha.png')
save(ImageCms.profileToProfile(green, srgb, icc + 'default_cmyk.icc', outputMode='CMYK'), 'default_cmyk.icc', 'inks.jpg')
save(green, 'srgb.icc', 'srgb.jpg', 'srgb.png')
save(green, 'default_cmyk.icc', 'mismatched.png')
green.save('garbled.png', icc_profile=b'x' * 200)
save(Image.new('L', (8, 8), 128), 'sgray.icc', 'grey.png', 'grey.jpg')
def calibrated(name, picture, **chunks):
    info = PngInfo()
    for kind, numbers in chunks.items(): info.add(kind.encode(), struct.pack('>%dI' % len(numbers), *numbers))
    picture.save(name, pnginfo=info, icc_profile=None)
calibrated('linear.png', Image.new('RGB', (8, 8), '#808080'), gAMA=[100000])
calibrated('usual.png', green, gAMA=[45455], cHRM=[31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000])
calibrated('wide.png', adobe, gAMA=[45471], cHRM=[31270, 32900, 64000, 33000, 21000, 71000, 15000, 6000])
)");
  const auto file = [&](const std::string& name) { return system::read_file(folder / name); };
  const auto off = [&](const std::string& name, Color color) {
    return largest_difference(image::decode(file(name)), Image({8, 8}, color));
  };
  constexpr Color kLeaf{0, 0xA6, 0x51};
  for (const char* name : {"srgb.png", "usual.png", "mismatched.png", "garbled.png"}) CHECK(off(name, kLeaf) == 0);
  // A step of one level in the wider space is several near sRGB's edge.
  for (const char* name : {"adobe.png", "adobe.jpg", "adobe.webp", "indexed.png", "wide.png", "inks.jpg"}) {
    INFO(name);
    CHECK(off(name, kLeaf) <= 12);
  }
  CHECK(off("alpha.png", {0, 0xA6, 0x51, 77}) <= 12);
  CHECK(off("linear.png", {188, 188, 188}) <= 1);
  // That profile's gamma is 1.8.
  for (const char* name : {"grey.png", "grey.jpg"}) CHECK(off(name, {146, 146, 146}) <= 1);
  CHECK(image::decode_jpeg_as_stored(file("adobe.jpg")).at(0, 0).r > 80);
  CHECK(image::needs_color_conversion(file("adobe.jpg")));
  CHECK_FALSE(image::needs_color_conversion(file("srgb.jpg")));
}

TEST_CASE("PNG and WebP files are animated and turned as a browser shows them") {
  const TempFolder folder;
  run_pillow(folder, R"(
def row(*colors):
    picture = Image.new('RGBA', (3, 1))
    picture.putdata([{'r': (255, 0, 0, 255), 'g': (0, 255, 0, 255), 'b': (0, 0, 255, 255), ' ': (0,) * 4}[c] for c in colors])
    return picture
frames = [row(*'rr '), row(*'rgg'), row(*' gb')]
exif = Image.Exif()
exif[274] = 6
for ending in 'png', 'webp':
    frames[0].save('moving.' + ending, save_all=True, append_images=frames[1:], duration=[500, 40, 10], lossless=True)
    row(*'rgb').save('turned.' + ending, exif=exif.tobytes(), lossless=True)
row(*'bbb').save('poster.png', save_all=True, append_images=frames, default_image=True)
row(*'rrr').save('laid.png', save_all=True, append_images=[row(*' g '), row(*'  b')], blend=1, disposal=[0, 2, 0])
Image.new('1', (3, 1), 0).save('bits.png', save_all=True, append_images=[Image.new('1', (3, 1), 1)])
Image.new('RGB', (16, 16), 'red').save('lossy.webp')
)");
  const auto file = [&](const std::string& name) { return system::read_file(folder / name); };
  const std::vector frames{picture_of(3, {kRed, kRed, kClear}), picture_of(3, {kRed, kGreen, kGreen}),
                           picture_of(3, {kClear, kGreen, kBlue})};
  for (const std::string ending : {"png", "webp"}) {
    INFO(ending);
    const Bytes moving = file("moving." + ending);
    CHECK(image::probe(moving).frames == 3);
    CHECK(image::probe(moving).delays_ms == std::vector{500, 40, 100});
    CHECK(image::decode_frames(moving) == frames);
    CHECK(image::decode(moving) == frames[0]);
    for (std::size_t size = 0; size < moving.size(); ++size) {
      CHECK_CONTAINS(failure_of([&] { image::decode_frames(ByteView(moving).first(size)); }), "[damaged-file]");
    }
    CHECK(image::probe(file("turned." + ending)).size == Size{1, 3});
    CHECK(image::decode(file("turned." + ending)) == picture_of(1, {kRed, kGreen, kBlue}));
  }
  CHECK(image::decode_frames(file("poster.png")) == frames);
  CHECK(image::decode_frames(file("laid.png")).at(2) == picture_of(3, {kRed, kRed, kBlue}));
  CHECK(image::decode_frames(file("bits.png")) == std::vector{Image({3, 1}, kBlack), Image({3, 1}, kWhite)});
  CHECK(largest_difference(image::decode(file("lossy.webp")), Image({16, 16}, kRed)) <= 3);
}

}  // namespace panelc::test
