#pragma once

#include "formats/bytes.h"

// YMODEM, as one published tool speaks it to the loader of one model.

namespace panelc::topway::ymodem {

inline constexpr std::uint8_t kShortBlock = 0x01;
inline constexpr std::uint8_t kLongBlock = 0x02;
inline constexpr std::uint8_t kEndOfFile = 0x04;
inline constexpr std::uint8_t kTaken = 0x06;
inline constexpr std::uint8_t kRefused = 0x15;
inline constexpr std::uint8_t kCancel = 0x18;  ///< Two in a row end the batch.
inline constexpr std::uint8_t kReady = 'C';

inline constexpr std::size_t kShortBytes = 128;
inline constexpr std::size_t kLongBytes = 1024;
/// The first byte, the number, its complement and the CRC.
inline constexpr std::size_t kBlockOverhead = 5;

struct Block {
  std::uint8_t number = 0;
  Bytes data;  ///< With its padding.
};

/// What block 0 says. An empty name ends the batch.
struct FileHead {
  std::string name;
  std::uint64_t size = 0;
};

/// `data` is at most kLongBytes.
Bytes encode_block(std::uint8_t number, ByteView data);
Bytes encode_head(const FileHead& head);

/// The size of the block that begins with this byte; 0 if none does.
std::size_t block_size(std::uint8_t first);
/// Of block_size() bytes. Nothing if they are damaged.
std::optional<Block> decode_block(ByteView bytes);
FileHead decode_head(const Block& block);

}  // namespace panelc::topway::ymodem
