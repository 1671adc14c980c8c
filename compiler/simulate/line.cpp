#include "compiler/simulate/line.h"

#include <algorithm>

#include "compiler/system/port.h"

namespace panelc::simulate {
namespace {

/// Timed bytes arrive in groups, as from a UART's FIFO.
constexpr std::size_t kBurstBytes = 32;

Random stream_of(std::uint64_t seed, int number) {
  Random source(seed);
  while (number-- > 0) source.next();
  return Random(source.next());
}

}  // namespace

Line::Line(Device& device, const Faults& faults, std::optional<int> baud)
    : device_(device),
      faults_(faults),
      baud_(baud),
      down_{stream_of(faults.seed, 0)},
      up_{stream_of(faults.seed, 1)},
      refusals_(stream_of(faults.seed, 2)) {
  device_.set_refusals([this] {
    const bool refuse = refusals_.chance(faults_.refuse);
    counts_.refused += refuse ? 1 : 0;
    return refuse;
  });
}

Line::~Line() {
  device_.set_refusals({});
}

void Line::carry(Direction& direction, ByteView bytes) {
  const bool wrong_rate = baud_ && *baud_ != device_.baud();
  const system::Duration start = std::max(direction.sent_until, now());
  Bytes burst;
  const auto flush = [&](std::size_t sent) {
    direction.sent_until = start + (baud_ ? system::wire_time(sent, *baud_) : system::Duration::zero());
    if (!burst.empty()) direction.bursts.push_back({std::max(direction.sent_until, direction.held_until), burst});
    burst.clear();
  };
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (direction.random.chance(faults_.late)) {
      flush(i);
      const system::Duration delay(direction.random.below(faults_.delay.count() + 1));
      direction.held_until = std::max(direction.held_until, direction.sent_until + delay);
      ++counts_.delayed;
    }
    if (direction.random.chance(faults_.lose)) {
      ++counts_.lost;
      continue;
    }
    const bool corrupt = direction.random.chance(faults_.corrupt);
    counts_.corrupted += corrupt ? 1 : 0;
    burst.push_back(corrupt || wrong_rate ? bytes[i] ^ (1 + direction.random.below(UINT8_MAX)) : bytes[i]);
    if (baud_ && burst.size() == kBurstBytes) flush(i + 1);
  }
  flush(bytes.size());
}

void Line::hear_echo(const Bytes& bytes) {
  up_.bursts.insert(std::ranges::upper_bound(up_.bursts, now(), {}, &Burst::arrival), Burst{now(), bytes});
}

system::Duration Line::from_host(ByteView bytes) {
  const std::uint64_t room = cut() ? 0 : faults_.disconnect.value_or(UINT64_MAX) - host_bytes_;
  host_bytes_ += bytes.size();
  carry(down_, bytes.first(std::min<std::uint64_t>(bytes.size(), room)));
  return down_.sent_until;
}

Bytes Line::to_host() {
  Bytes bytes;
  for (; !up_.bursts.empty() && up_.bursts.front().arrival <= now(); up_.bursts.pop_front()) {
    append(bytes, up_.bursts.front().bytes);
  }
  return bytes;
}

void Line::advance_to(system::Duration time) {
  time = std::max(time, now());
  do {
    system::Duration step = std::min(time, device_.next_output().value_or(time));
    if (!down_.bursts.empty()) step = std::min(step, down_.bursts.front().arrival);
    device_.advance_to(step);
    for (; !down_.bursts.empty() && down_.bursts.front().arrival <= now(); down_.bursts.pop_front()) {
      if (faults_.echo) hear_echo(down_.bursts.front().bytes);
      device_.receive(down_.bursts.front().bytes);
    }
    carry(up_, device_.take_output());
  } while (now() < time);
}

std::optional<system::Duration> Line::next_event() const {
  std::optional<system::Duration> next = device_.next_output();
  for (const Direction* direction : {&down_, &up_}) {
    if (!direction->bursts.empty())
      next = std::min(next.value_or(system::Duration::max()), direction->bursts.front().arrival);
  }
  return next;
}

}  // namespace panelc::simulate
