#include "input/stages/iconv.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>

#include "failure.hpp"
#include "input/stages/encoding.hpp"

namespace cli {
namespace {

/// The most bytes that one byte can become: a byte of TSCII is up to four characters of three.
constexpr std::size_t most_growth = 12;
/// Longer than any character or escape sequence.
constexpr std::size_t longest_sequence = 16;

bool has_failed(iconv_t handle) { return reinterpret_cast<std::intptr_t>(handle) == -1; }

/// iconv reads the bytes 5C and 7E of Shift JIS as a yen sign and an overline. In paths and
/// programs they are a backslash and a tilde, and no other bytes give those two signs. Returns the
/// new size.
std::size_t restore_ascii(std::span<char> text) {
  std::size_t size = 0;
  for (std::string_view rest(text.data(), text.size()); !rest.empty();) {
    const std::size_t taken = rest.starts_with("\u00a5") ? 2 : rest.starts_with("\u203e") ? 3 : 1;
    text[size++] = taken == 2 ? '\\' : taken == 3 ? '~' : rest.front();
    rest.remove_prefix(taken);
  }
  return size;
}

}  // namespace

Iconv::Iconv(const std::string& from, const std::string& to)
    : handle_(nullptr, ::iconv_close), reads_shift_jis_(from.starts_with("SHIFT_JIS")) {
  iconv_t opened = ::iconv_open(to.c_str(), from.c_str());
  if (has_failed(opened)) throw Failure("cannot convert from {} to {}: {}", from, to, error_text());
  handle_.reset(opened);
}

bool Iconv::knows(const std::string& encoding) {
  iconv_t opened = ::iconv_open(utf8_name, encoding.c_str());
  return !has_failed(opened) && ::iconv_close(opened) == 0;
}

int Iconv::step(Flow& flow, std::size_t size) {
  char* in = const_cast<char*>(flow.in.data());
  char* out = flow.out.data();
  std::size_t in_left = size;
  std::size_t out_left = flow.out.size();
  const bool stopped =
      ::iconv(handle_.get(), &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1);
  const int cause = stopped ? errno : 0;
  assert(cause != E2BIG);
  const std::span<char> made = flow.out.first(flow.out.size() - out_left);
  flow.advance(size - in_left, reads_shift_jis_ ? restore_ascii(made) : made.size());
  return cause;
}

std::optional<std::string> Iconv::whole(std::string_view text) {
  std::string made(most_growth * (text.size() + 2 * longest_sequence), '\0');
  Flow flow{text, made, true};
  const bool is_exact = convert(flow) && flow.in.empty();
  finish(flow);
  made.resize(made.size() - flow.out.size());
  return is_exact ? std::optional(std::move(made)) : std::nullopt;
}

/// When glibc runs out of room inside a code that stands for two characters, it repeats the second
/// for ever. So each call gets only what surely fits: in our room, and in glibc's own of some 8,000
/// characters.
bool Iconv::convert(Flow& flow) {
  constexpr std::size_t most_at_once = 2000;
  while (!flow.in.empty() && flow.out.size() >= 2 * most_growth * longest_sequence) {
    const std::size_t before = flow.in.size();
    const std::size_t fitting = flow.out.size() / most_growth - longest_sequence;
    if (step(flow, std::min({before, fitting, most_at_once})) == EILSEQ) return false;
    if (flow.in.size() == before) break;  // the input ends inside a character
  }
  return true;
}

/// Tries ever longer prefixes until iconv calls one invalid rather than incomplete. If that prefix
/// ends with an ASCII byte, the byte is left to be read as the next character.
std::size_t Iconv::bad_size(std::string_view in) {
  std::array<char, most_growth * longest_sequence> unused;
  std::size_t size = 1;
  for (Flow trial{in, unused};
       size < std::min<std::size_t>(in.size(), 4) && step(trial, size) == EINVAL;)
    ++size;
  return size > 1 && (in[size - 1] & 0x80) == 0 ? size - 1 : size;
}

void Iconv::finish(Flow& flow) {
  char* out = flow.out.data();
  std::size_t out_left = flow.out.size();
  ::iconv(handle_.get(), nullptr, nullptr, &out, &out_left);
  flow.advance(0, flow.out.size() - out_left);
}

}  // namespace cli
