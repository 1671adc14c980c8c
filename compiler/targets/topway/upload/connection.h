#pragma once

#include "compiler/link/channel.h"
#include "formats/topway/protocol_requests.h"

namespace panelc::topway {

/// Talks to a module, one request at a time, with bounded retries.
///
/// Most replies do not say what they answer, so a late one could be taken for the next. After anything unexpected the
/// conversation therefore sends a marker: a read whose reply repeats an address that is new each time. Once that has
/// come back, no older reply is still on its way.
///
/// Every call throws Error if the module keeps refusing (check `refused`) or stops answering.
class Conversation {
 public:
  /// `longest_payload` is the most unframed bytes that the module may be left waiting for, by this upload or by an
  /// earlier one that was cut short.
  Conversation(link::Channel& channel, protocol::Framing framing, std::size_t longest_payload)
      : channel_(channel), framing_(framing), longest_payload_(longest_payload) {}

  /// Shakes hands, finds out whether the module acknowledges, and returns a line that describes it.
  std::string connect();
  /// What was read, without the echo of the request.
  Bytes ask(const protocol::Query& query);
  /// For a read that a module may refuse, and without acknowledgements does so in silence. Nothing if it does.
  std::optional<Bytes> ask_if_there(const protocol::Query& query);
  /// Returns when the module has dealt with the packet, which may take it `work`. That proves nothing about the data.
  void tell(const protocol::Packet& packet, system::Duration work = {}, ByteView payload = {});

  bool acknowledges() const { return acknowledges_; }
  protocol::Framing framing() const { return framing_; }
  link::Channel& channel() { return channel_; }
  system::Duration now() const { return channel_.now(); }
  /// How often bytes were seen to be lost or altered since the handshake. Lateness and refusals do not count.
  int damage() const { return damage_; }
  /// Also for the caller, who alone can tell that a well-formed reply is wrong. Throws once the line is hopeless.
  void count_damage();

 private:
  struct Answer {
    bool complete = false;
    bool refused = false;
    bool noisy = false;
    bool saw_acknowledgement = false;
    std::size_t size = 0;
    std::optional<Bytes> data;
  };
  /// What came before the reply to a marker.
  struct Backlog {
    Bytes bytes;
    bool first_try = false;
  };

  /// `query` is null where only an acknowledgement is due.
  Answer read_answer(ByteView bytes, const protocol::Query* query) const;
  Answer await(const protocol::Query* query, system::Duration deadline);
  Answer exchange(ByteView request, const protocol::Query* query, system::Duration work);
  Answer retried(const protocol::Packet& packet, ByteView payload, const protocol::Query* query, system::Duration work);
  Backlog synchronise(system::Duration work = {});
  void send_filler(int failures);
  bool greets(protocol::Framing framing);
  [[noreturn]] void fail_handshake();

  link::Channel& channel_;
  protocol::Framing framing_;
  std::size_t longest_payload_;
  bool acknowledges_ = false;
  bool saw_acknowledgement_ = false;
  int damage_ = 0;
  std::uint32_t markers_ = 0;
};

/// Such as `crc`, as `--framing` spells it.
std::string_view framing_name(protocol::Framing framing);

}  // namespace panelc::topway
