// Chooses between the sieves and the automaton as the text goes by.
//
// A sieve earns an allowance for each start that it passes over, and pays for each check. When it
// runs out, the next method takes over for a while. So checks cost a constant per byte at most.
#include "many/many.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <optional>

#include "many/automaton.hpp"
#include "many/kernels.hpp"
#include "simd/isa.hpp"

namespace occur::many {
namespace {

class Engine final : public detail::Engine {
 public:
  Engine(const detail::Dictionary& keys, bool fold_ascii)
      : keys_(keys),
        fold_(fold_ascii),
        sieves_(sieves_for(keys, fold_ascii, simd::kernels<Kernels>().width)) {
    if (sieves_.empty()) automaton();
  }

  [[nodiscard]] std::unique_ptr<detail::Scanner> scanner() const override;
  [[nodiscard]] const std::vector<Sieve>& sieves() const { return sieves_; }
  [[nodiscard]] std::size_t longest() const { return keys_.longest(); }

  /// Many lists never need it, so it is built when the sieves have lost as much as it costs.
  const Automaton& automaton() const {
    const std::scoped_lock lock(building_);
    return automaton_ ? *automaton_ : automaton_.emplace(keys_, fold_);
  }

  /// Notes a loss of the last sieve. Returns whether the automaton is now worth building.
  bool lose(std::size_t steps) const {
    constexpr std::size_t steps_to_build_a_node = 4;
    return (lost_ += steps) > steps_to_build_a_node * keys_.all_bytes().size();
  }

 private:
  const detail::Dictionary& keys_;
  bool fold_;
  std::vector<Sieve> sieves_;
  mutable std::mutex building_;
  mutable std::optional<Automaton> automaton_;
  mutable std::atomic<std::uint64_t> lost_ = 0;
};

class Scanner final : public detail::Scanner {
 public:
  explicit Scanner(const Engine& engine) : engine_(engine) {}

  std::size_t scan(std::string_view text, std::size_t from, std::size_t to,
                   detail::Hit* hits) override {
    Progress progress{text.substr(from), 0, hits};
    while (progress.next < to - from) {
      const std::size_t before = progress.next;
      method_ < engine_.sieves().size() ? sift(progress, to - from) : walk(progress, to - from);
      age_ += progress.next - before;
      if (method_ > 0 && age_ > patience_) {  // the text may have changed its character
        patience_ = std::min(2 * patience_, 64 * least_patience());
        change_to(0);
      }
    }
    return static_cast<std::size_t>(progress.hit - hits);
  }

  [[nodiscard]] std::uint64_t steps() const override { return steps_; }

 private:
  static constexpr std::size_t most_credit = 2048;

  [[nodiscard]] std::size_t least_patience() const {
    return std::max<std::size_t>(65536, 4 * engine_.longest());
  }

  void change_to(std::size_t method) {
    if (method_ == 0 && age_ > patience_) patience_ = least_patience();
    method_ = method;
    age_ = 0;
    credit_ = most_credit / 4;
  }

  void sift(Progress& progress, std::size_t to) {
    const Sieve& sieve = engine_.sieves()[method_];
    to = std::min(to, progress.next + Kernels::stretch);
    const std::size_t words = (to - progress.next + 63) / 64;
    const std::size_t budget = credit_ + words * sieve.allowance;
    const std::size_t cost = simd::kernels<Kernels>().sift(sieve, progress, to, budget);
    steps_ += words + cost;
    credit_ = std::min(budget - std::min(budget, cost), most_credit);
    if (cost > budget && (method_ + 1 < engine_.sieves().size() || engine_.lose(cost)))
      change_to(method_ + 1);
  }

  void walk(Progress& progress, std::size_t to) {
    if (automaton_ == nullptr) automaton_ = &engine_.automaton();
    const std::size_t size = std::min(to - progress.next, automaton_->stretch());
    if (states_.size() < size + 64) states_.resize(size + 64);
    const std::span states = std::span(states_).first(size);
    steps_ += automaton_->walk(progress.text.substr(progress.next), states);
    simd::kernels<Kernels>().collect(*automaton_, states, progress);
  }

  const Engine& engine_;
  const Automaton* automaton_ = nullptr;
  std::vector<Automaton::State> states_;
  std::size_t method_ = 0;  // a sieve, or after them the automaton
  std::size_t age_ = 0;     // starts decided by this method
  std::size_t patience_ = least_patience();
  std::size_t credit_ = most_credit / 4;
  std::uint64_t steps_ = 0;
};

std::unique_ptr<detail::Scanner> Engine::scanner() const {
  return std::make_unique<Scanner>(*this);
}

}  // namespace

std::unique_ptr<detail::Engine> make_engine(const detail::Dictionary& keys, bool fold_ascii) {
  return std::make_unique<Engine>(keys, fold_ascii);
}

}  // namespace occur::many
