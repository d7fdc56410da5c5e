#include "input/splitters/fasta.hpp"

#include <algorithm>
#include <cstring>

#include "failure.hpp"

namespace cli {
namespace {

constexpr std::size_t longest_id = 4096;

bool is_visible(char byte) { return static_cast<std::uint8_t>(byte) > ' '; }
bool is_line_end(char byte) { return byte == '\n' || byte == '\r'; }

/// Returns how many bytes at the start are in [low, 0x7f]. It tests a machine word at a time.
std::size_t ascii_from(char low, std::string_view text) {
  constexpr std::uint64_t ones = 0x0101010101010101;
  std::size_t at = 0;
  for (std::uint64_t word = 0; at + sizeof word <= text.size(); at += sizeof word) {
    std::memcpy(&word, &text[at], sizeof word);
    if ((((word - ones * static_cast<std::uint8_t>(low)) | word) & ones * 0x80) != 0) break;
  }
  while (at < text.size() && static_cast<signed char>(text[at]) >= low) ++at;
  return at;
}

class FastaSplitter final : public Codec {
 public:
  FastaSplitter(BegunDocuments& begun, bool nucleotides)
      : begun_(begun), nucleotides_(nucleotides) {}

  void convert(Flow& flow) override {
    const std::int64_t given_before = given_;
    while (!flow.in.empty() && !flow.out.empty()) {
      if (given_ > given_before && begun_.fill_a_block()) return;
      const char byte = flow.in.front();
      if (!is_visible(byte)) {
        pass_space(byte);
        flow.advance(1, 0);
      } else if (at_line_start_ && begins_line(byte)) {
        flow.advance(1, 0);
      } else {
        take_word(flow);
      }
      at_line_start_ = is_line_end(byte);
      after_return_ = byte == '\r';
    }
  }

  void finish(Flow& /*flow*/) override {
    if (header_mark_ != '@' || (next_line_ == LinePart::quality && qualities_ == letters_)) return;
    throw Failure("line {}: the FASTQ record is cut short", record_line_);
  }

 private:
  enum class LinePart : std::uint8_t { nothing, id, ignored, sequence, quality };

  /// Classifies a line by its first byte. Returns whether that byte is a marker, such as >, and not
  /// data.
  bool begins_line(char byte) {
    part_ = next_line_;
    // A quality may be any byte, even @ or +.
    if (part_ == LinePart::quality && qualities_ < letters_) return false;
    if (header_mark_ == 0 && (byte == '>' || byte == '@')) header_mark_ = byte;
    if (byte == header_mark_) return begin_record();
    if (header_mark_ == '@' && part_ == LinePart::quality) fail("a FASTQ record must start with @");
    if (byte == (header_mark_ == '@' ? '+' : ';')) {
      part_ = LinePart::ignored;
      if (byte == '+') next_line_ = LinePart::quality;
      return true;
    }
    if (part_ == LinePart::nothing) fail("this is not FASTA or FASTQ, which start with > or @");
    return false;
  }

  bool begin_record() {
    if (header_mark_ == '@' && next_line_ == LinePart::sequence)
      fail("the FASTQ record before has no + line");
    part_ = LinePart::id;
    next_line_ = LinePart::sequence;
    id_.clear();
    letters_ = qualities_ = 0;
    record_line_ = line_;
    return true;
  }

  void pass_space(char byte) {
    if (is_line_end(byte)) {
      if (byte == '\r' || !after_return_) ++line_;
      part_ = next_line_;
    } else if (part_ == LinePart::id) {
      if (!id_.empty()) part_ = LinePart::ignored;
    } else if (byte != ' ' && byte != '\t' && part_ != LinePart::ignored) {
      fail("this is not FASTA or FASTQ: it holds a control character");
    }
  }

  void take_word(Flow& flow) {
    if (part_ == LinePart::nothing) fail("this is not FASTA or FASTQ, which start with > or @");
    if (part_ == LinePart::sequence) return take_letters(flow);
    const std::size_t size = std::max<std::size_t>(1, ascii_from('!', flow.in));
    if (part_ == LinePart::id) id_ += flow.in.substr(0, size);
    if (part_ == LinePart::quality) qualities_ += size;
    if (id_.size() > longest_id)
      fail(fmt::format("the record's id passes the limit of {} bytes", longest_id));
    if (qualities_ > letters_) fail("the FASTQ record's qualities and sequence differ in length");
    flow.advance(size, 0);
  }

  void take_letters(Flow& flow) {
    if (flow.in.front() == '>' || (flow.in.front() & 0x80) != 0) {
      fail("a sequence holds > or a byte beyond ASCII, as when files are joined carelessly");
    }
    // GenBank's and EMBL's lines start or end with a position.
    if (flow.in.front() >= '0' && flow.in.front() <= '9') return flow.advance(1, 0);
    if (letters_ == 0) begun_.add(id_, given_);
    const std::string_view letters = flow.in.substr(
        0, std::max<std::size_t>(1, ascii_from('A', flow.in.substr(0, flow.out.size()))));
    const std::span<char> given = flow.out.first(letters.size());
    letters.copy(given.data(), given.size());
    if (nucleotides_) {
      for (char& letter : given)
        letter = static_cast<char>(letter - ((letter | 0x20) == 'u' ? 1 : 0));
    }
    flow.advance(letters.size(), letters.size());
    given_ += std::ssize(letters);
    letters_ += letters.size();
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw Failure("line {}: {}", line_, cause);
  }

  BegunDocuments& begun_;
  bool nucleotides_;
  char header_mark_ = 0;  // the first record decides between the two formats
  LinePart part_ = LinePart::nothing;
  LinePart next_line_ = LinePart::nothing;  // what the next line is, unless it starts with a marker
  bool at_line_start_ = true;
  bool after_return_ = false;
  std::uint64_t line_ = 1;
  std::int64_t given_ = 0;

  std::string id_;
  std::uint64_t record_line_ = 0;
  std::uint64_t letters_ = 0;
  std::uint64_t qualities_ = 0;
};

}  // namespace

std::unique_ptr<Codec> fasta_splitter(BegunDocuments& begun, bool nucleotides) {
  return std::make_unique<FastaSplitter>(begun, nucleotides);
}

}  // namespace cli
