#include "input/stages/encoding.hpp"

#include <strings.h>

#include <algorithm>
#include <array>
#include <cstdint>

#include "failure.hpp"
#include "utf8.hpp"

namespace cli {
namespace {

using namespace std::string_view_literals;

/// UTF-32LE's starts with UTF-16LE's, so it goes first.
constexpr auto marks = std::to_array<ByteOrderMark>({
    {utf8::byte_order_mark, utf8_name},
    {"\xff\xfe\0\0"sv, "UTF-32LE"},
    {"\0\0\xfe\xff"sv, "UTF-32BE"},
    {"\xff\xfe", "UTF-16LE"},
    {"\xfe\xff", "UTF-16BE"},
});

bool starts_with_letters(const std::string& name, std::string_view start) {
  return ::strncasecmp(name.c_str(), start.data(), start.size()) == 0;
}

std::size_t unit_size(const std::string& encoding) {
  const auto is_any = [&](auto... starts) {
    return (starts_with_letters(encoding, starts) || ...);
  };
  if (is_any("UTF-32", "UTF32", "UCS-4", "UCS4")) return 4;
  return is_any("UTF-16", "UTF16", "UCS-2", "UCS2") ? 2 : 1;
}

class Decoder final : public Codec {
 public:
  Decoder(const std::string& encoding, std::size_t first_offset)
      : encoding_(encoding),
        iconv_(encoding, utf8_name),
        unit_size_(unit_size(encoding)),
        offset_(first_offset) {}

  void convert(Flow& flow) override {
    constexpr std::string_view replacement = "\ufffd";
    const std::size_t before = flow.in.size();
    const bool exact = iconv_.convert(flow);
    offset_ += before - flow.in.size();
    if (exact || flow.out.size() < replacement.size()) return;
    if (!first_bad_) first_bad_ = offset_;
    flow.advance(std::min(unit_size_, flow.in.size()),
                 replacement.copy(flow.out.data(), replacement.size()));
  }

  void finish(Flow& flow) override {
    iconv_.finish(flow);
    if (!first_bad_ && flow.in.empty()) return;
    throw Failure("is not valid {} at byte {}; see --encoding and --raw", encoding_,
                  first_bad_.value_or(offset_));
  }

 private:
  std::string encoding_;
  Iconv iconv_;
  std::size_t unit_size_;
  std::uint64_t offset_;
  std::optional<std::uint64_t> first_bad_;
};

}  // namespace

ByteOrderMark mark_of(std::string_view head) {
  const auto* const found = std::ranges::find_if(
      marks, [&](const ByteOrderMark& mark) { return head.starts_with(mark.bytes); });
  return found == marks.end() ? ByteOrderMark{} : *found;
}

bool may_grow_into_mark(std::string_view head) {
  return std::ranges::any_of(marks, [&](const ByteOrderMark& mark) {
    return head.size() < mark.bytes.size() && mark.bytes.starts_with(head);
  });
}

/// In any script, such text has spaces, digits or line ends: ASCII with zeros on one side.
std::string_view unmarked_encoding_of(std::string_view head) {
  struct Shape {
    std::string_view name;
    std::size_t unit;
    std::size_t low;  // the place of a unit's lowest byte
  };
  for (const Shape shape : {Shape{"UTF-16LE", 2, 0}, Shape{"UTF-16BE", 2, 1},
                            Shape{"UTF-32LE", 4, 0}, Shape{"UTF-32BE", 4, 3}}) {
    std::size_t ascii = 0;
    std::size_t controls = 0;
    for (std::size_t at = 0; at + shape.unit <= head.size(); at += shape.unit) {
      const std::string_view unit = head.substr(at, shape.unit);
      const auto low = static_cast<std::uint8_t>(unit[shape.low]);
      if (std::ranges::count(unit, '\0') - (low == 0 ? 1 : 0) != std::ssize(unit) - 1) continue;
      ++(low >= ' ' || low == '\t' || low == '\n' || low == '\r' ? ascii : controls);
    }
    if (controls == 0 && ascii > head.size() / shape.unit / 32) return shape.name;
  }
  return "";
}

std::string checked_encoding(const std::string& name) {
  if (::strcasecmp(name.c_str(), utf8_name) == 0 || ::strcasecmp(name.c_str(), "UTF8") == 0)
    return "";
  // iconv's "" and "//IGNORE" would lose bytes in silence.
  if (name.empty() || name.find('/') != std::string::npos)
    throw Failure("'{}' is not an encoding", name);
  const Iconv trial(name, utf8_name);
  return name;
}

Iconv::Iconv(const std::string& from, const std::string& to) : handle_(nullptr, ::iconv_close) {
  iconv_t opened = ::iconv_open(to.c_str(), from.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw Failure("'{}' is not a known encoding; 'iconv -l' lists them",
                  from == utf8_name ? to : from);
  }
  handle_.reset(opened);
}

bool Iconv::convert(Flow& flow) {
  if (flow.in.empty()) return true;  // iconv would take no input as the end
  char* in = const_cast<char*>(flow.in.data());
  char* out = flow.out.data();
  std::size_t in_left = flow.in.size();
  std::size_t out_left = flow.out.size();
  const bool stopped =
      ::iconv(handle_.get(), &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1);
  flow.advance(flow.in.size() - in_left, flow.out.size() - out_left);
  return !stopped || errno != EILSEQ;
}

void Iconv::finish(Flow& flow) {
  char* out = flow.out.data();
  std::size_t out_left = flow.out.size();
  ::iconv(handle_.get(), nullptr, nullptr, &out, &out_left);
  flow.advance(0, flow.out.size() - out_left);
}

std::unique_ptr<Codec> decoder(const std::string& encoding, std::size_t first_offset) {
  return std::make_unique<Decoder>(encoding, first_offset);
}

}  // namespace cli
