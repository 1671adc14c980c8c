#include "compiler/system/linux/devices.h"

#include "tests/support/test.h"

namespace panelc::system {

TEST_CASE("only terminals with hardware are offered as ports") {
  const TempFolder sys;
  test::write_text(sys / "usb/1-2/product", "FT232R USB UART\n");
  make_folders(sys / "usb/1-2/1-2:1.0/ttyUSB0");
  make_folders(sys / "tty/ttyUSB0");
  make_symlink(sys / "usb/1-2/1-2:1.0/ttyUSB0", sys / "tty/ttyUSB0/device");
  make_folders(sys / "tty/tty1");
  for (const char* name : {"tty/ttyS0", "tty/ttyS1"}) make_folders(join(sys / name, "device"));
  test::write_text(sys / "tty/ttyS0/type", "4\n");
  test::write_text(sys / "tty/ttyS1/type", "0\n");
  CHECK(offer_ports(ports_in(sys / "tty")).ends_with("finds: /dev/ttyS0, /dev/ttyUSB0 (FT232R USB UART)"));
  CHECK_CONTAINS(offer_ports(ports_in(sys / "none")), "finds no serial port");
}

TEST_CASE("cards and sticks are offered as drives, and the computer's own disks are not") {
  CHECK(offer_drives(drives_in("/dev/sda2 / ext4 rw 0 0\n"
                               "/dev/sda1 /boot/efi vfat rw 0 0\n"
                               "tmpfs /media/memory tmpfs rw 0 0\n"
                               "/dev/sdb1 /mnt/NO\\040NAME vfat rw,uid=1000 0 0\n"
                               "/dev/sdc1 /run/media/ada/stick ntfs3 ro 0 0\n"))
            .ends_with("finds: /mnt/NO NAME, /run/media/ada/stick"));
  CHECK_CONTAINS(offer_drives(drives_in("")), "finds no display");
}

}  // namespace panelc::system
