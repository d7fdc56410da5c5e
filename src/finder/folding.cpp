#include "finder/folding.hpp"

#include <algorithm>
#include <set>

#include "finder/plan.hpp"
#include "unicode/utf8.hpp"

namespace occur::detail {
namespace {

constexpr std::size_t most_continuations = 3;

Strings letters_of(const std::vector<unicode::Variant>& variants) {
  Strings letters;
  for (const unicode::Variant& variant : variants) letters.add(variant.letter);
  return letters;
}

class FoldingScanner final : public Scanner {
 public:
  FoldingScanner(const Folding& folding, std::unique_ptr<Scanner> inner, std::size_t longest_key)
      : copier_(folding), inner_(std::move(inner)), longest_key_(longest_key) {}

  std::size_t scan(std::string_view text, std::size_t from, std::size_t to, Hit* hits) override {
    const std::size_t end = std::min(text.size(), to + longest_key_);
    return inner_->scan(copier_.copy(text, from, end), 0, to - from, hits);
  }

  [[nodiscard]] std::uint64_t steps() const override { return inner_->steps(); }

 private:
  Folding::Copier copier_;
  std::unique_ptr<Scanner> inner_;
  std::size_t longest_key_;
};

class FoldingEngine final : public Engine {
 public:
  FoldingEngine(const Folding& folding, std::unique_ptr<Engine> inner, std::size_t longest_key)
      : folding_(folding), inner_(std::move(inner)), longest_key_(longest_key) {}

  [[nodiscard]] std::unique_ptr<Scanner> scanner() const override {
    return std::make_unique<FoldingScanner>(folding_, inner_->scanner(), longest_key_);
  }

 private:
  const Folding& folding_;
  std::unique_ptr<Engine> inner_;
  std::size_t longest_key_;
};

}  // namespace

Folding::Folding(std::vector<unicode::Variant> variants)
    : variants_(std::move(variants)),
      letters_(letters_of(variants_)),
      engine_(engine_for(letters_, false)) {}

Folding::Copier::Copier(const Folding& folding)
    : folding_(folding), scanner_(folding.engine_->scanner()) {}

std::string_view Folding::Copier::copy(std::string_view text, std::size_t from, std::size_t to) {
  const std::size_t before = std::min(from, most_continuations);
  const std::size_t starts = before + to - from;
  text = text.substr(from - before, starts + most_continuations);
  copy_ = text;
  Hit* const hits = hits_.room_for(starts);
  for (const Hit& hit : std::span(hits, scanner_->scan(text, 0, starts, hits))) {
    char* out = copy_.data() + hit.start;
    for (const char byte : folding_.variants_[hit.key].folded) *out++ = byte;
  }
  return std::string_view(copy_).substr(before, to - from);
}

std::unique_ptr<Engine> Folding::in_front_of(std::unique_ptr<Engine> inner,
                                             std::size_t longest_key) const {
  return std::make_unique<FoldingEngine>(*this, std::move(inner), longest_key);
}

std::vector<std::string> Folding::images(std::string_view pattern) const {
  const RaggedEnds ends(pattern);
  std::set heads{ends.head};
  std::set tails{ends.tail};
  for (const auto& [letter, folded] : variants_) {
    for (std::size_t cut = 1; cut < letter.size(); ++cut) {
      const std::size_t shared = std::min(letter.size() - cut, pattern.size());
      if (ends.head.starts_with(letter.substr(cut, shared))) {
        heads.insert(folded.substr(cut, shared) + ends.head.substr(shared));
      }
    }
    if (letter.starts_with(ends.tail)) tails.insert(folded.substr(0, ends.tail.size()));
  }
  std::vector<std::string> found;
  for (const std::string& head : heads) {
    for (const std::string& tail : tails) {
      found.emplace_back(pattern)
          .replace(0, head.size(), head)
          .replace(pattern.size() - tail.size(), tail.size(), tail);
    }
  }
  return found;
}

RaggedEnds::RaggedEnds(std::string_view pattern)
    : tail(pattern.substr(pattern.size() - unicode::unfinished_size(pattern))) {
  const std::string_view start = pattern.substr(0, most_continuations);
  head.assign(start.begin(), std::ranges::find_if_not(start, unicode::is_continuation));
}

}  // namespace occur::detail
