// What compiles, what throws, what lives how long, and what allocates.
#include <gtest/gtest.h>

#include <atomic>
#include <cstdlib>
#include <functional>
#include <occur/atomic_file.hpp>
#include <thread>

#ifndef _WIN32
#include <sys/wait.h>
#include <unistd.h>
#endif

#include "inputs.hpp"
#include "oracle.hpp"

namespace {

template <class T>
concept Iterable = requires(occur::Finder finder) { finder.matches(std::declval<T>()); };
static_assert(Iterable<std::string&> && Iterable<std::string_view> && Iterable<const char*>);
static_assert(Iterable<const char (&)[4]>);
static_assert(!Iterable<std::string> && !Iterable<const std::string> &&
              !Iterable<std::vector<char>>);

template <class T>
concept TakesTwoStrings = requires { T({"he", "she"}); };
static_assert(!TakesTwoStrings<occur::Finder>);
static_assert(std::ranges::input_range<occur::Matches> && std::ranges::view<occur::Matches>);

TEST(OnceInterface, CharArraysEndAtTheirFirstNulOrBound) {
  const char padded[8] = "ab";
  const char full[2] = {'a', 'b'};
  EXPECT_EQ(occur::count("abab", padded), 2U);
  EXPECT_EQ(occur::count("abab", full), 2U);
  EXPECT_EQ(occur::count("a\0a", "a"), 1U);
  EXPECT_EQ(occur::prefix_function(padded).size(), 2U);
  EXPECT_EQ(occur::prefix_function(full).size(), 2U);
}

TEST(OnceInterface, TakesAnyContiguousBytes) {
  const std::vector<std::uint8_t> text{0, 255, 0, 255};
  const std::array pattern{std::byte{0}, std::byte{255}};
  EXPECT_EQ(occur::count(text, pattern), 2U);
  EXPECT_EQ(occur::count(std::span(text).first(3), pattern), 1U);
  EXPECT_EQ(occur::find(u8"naïve", u8"ï"), 2U);
  EXPECT_EQ(occur::count(std::string_view(), "a"), 0U);
}

TEST(OnceInterface, RefusesAnEmptyPattern) {
  EXPECT_THROW(occur::Finder(""), std::invalid_argument);
  EXPECT_THROW((void)occur::find("a", ""), std::invalid_argument);
  EXPECT_THROW((void)occur::rfind("a", ""), std::invalid_argument);
  EXPECT_THROW((void)occur::find_all("", ""), std::invalid_argument);
  EXPECT_THROW((void)occur::count("a", ""), std::invalid_argument);
}

TEST(OnceInterface, RefusesPatternsPastTheLimitUnread) {
  const inputs::Pages unreadable(occur::max_pattern_bytes + 1);
  EXPECT_THROW(occur::Finder{unreadable.bytes()}, std::length_error);
}

TEST(OnceInterface, RangesOutliveTheirFinder) {
  oracle::Matches found;
  for (const occur::Match match : occur::Finder(std::string("TAT")).matches("TATATAT")) {
    found.push_back(match);
  }
  EXPECT_EQ(found, (oracle::Matches{{0, 3, 0}, {2, 5, 0}, {4, 7, 0}}));
}

TEST(OnceInterface, AnyOfTakesAnyRangeOfStrings) {
  const auto made =
      std::views::iota(1, 3) | std::views::transform([](int n) { return std::to_string(n); });
  EXPECT_EQ(occur::Finder::any_of(made).count("123"), 2U);
  EXPECT_EQ(occur::Finder::any_of({"he", "she"}).count("she"), 2U);
  EXPECT_EQ(occur::Finder::any_of({std::string("he"), "she"}).count("she"), 2U);
  EXPECT_EQ(occur::Finder::any_of(std::array{"he"}).count("she"), 1U);
  EXPECT_EQ(occur::Finder::any_of({}).count("she"), 0U);
  EXPECT_THROW((void)occur::Finder::any_of({"a", ""}), std::invalid_argument);
}

TEST(OnceAtomicFile, KeepsThePermissionsOfTheFileThatItReplaces) {
  namespace fs = std::filesystem;
  const fs::path path = testing::TempDir() + "kept-" + std::to_string(std::random_device()());
  const auto write = [&](unsigned mode, std::string_view bytes) {
    occur::AtomicFile file(path, mode);
    file.append(bytes);
    file.keep_metadata();
    file.commit();
    return fs::status(path).permissions();
  };
  const fs::perms first = write(0700, "first");
  EXPECT_EQ(write(0600, "second"), first);
  EXPECT_EQ(fs::file_size(path), 6U);
  fs::remove(path);
}

TEST(Threads, ShareAFinder) {
  const std::string text = inputs::Random(5).string(100'000, "ACGT");
  // Dense matches make the threads build the automaton on the way.
  const oracle::Patterns patterns{"GATTAC", "A"};
  const auto finder = occur::Finder::any_of(patterns);
  std::array<std::uint64_t, 4> counts{};
  std::vector<std::thread> threads;
  threads.reserve(counts.size());
  for (std::uint64_t& count : counts) threads.emplace_back([&] { count = finder.count(text); });
  for (std::thread& thread : threads) thread.join();
  for (const std::uint64_t count : counts)
    EXPECT_EQ(count, oracle::matches(text, patterns, {}).size());
}

#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
std::atomic<std::size_t> allocations;
thread_local const std::function<void()>* on_allocation = nullptr;

TEST(OnceInterface, ShortInputsAllocateNothing) {
  const std::string text = inputs::fibonacci(1024);
  const std::string pattern = inputs::fibonacci(200);
  const std::size_t before = allocations;
  EXPECT_TRUE(occur::find(text, pattern) && occur::rfind(text, pattern));
  EXPECT_GT(occur::count(text, pattern), 1U);
  EXPECT_TRUE(occur::find_all(text, "abbb").empty());
  EXPECT_EQ(allocations, before);
  EXPECT_FALSE(occur::find_all(text, pattern).empty());
  EXPECT_GT(allocations, before);
}

TEST(OnceInterface, AFinderAllocatesNothingOnShortTexts) {
  for (unsigned seed = 0; seed < 600; ++seed) {
    inputs::Random random(seed);
    const std::string text = random.text(random.size(16'000)) + "Жизнь жизнь";
    oracle::Patterns patterns(random.size(seed % 20 == 0 ? 4000 : 16));
    for (std::string& pattern : patterns) pattern = random.piece(text, random.between(1, 16));
    if (seed % 3 == 0) patterns.back() = "жизнь";
    std::ranges::sort(patterns);
    patterns.erase(std::ranges::unique(patterns).begin(), patterns.end());
    const auto finder = occur::Finder::any_of(
        patterns, {random.pick(inputs::modes), random.one_in(2), random.one_in(2)});
    // A longer list builds its automaton once, when a text first proves to need it.
    for (int round = 0; patterns.size() > 16 && round < 100; ++round)
      std::ignore = finder.count(text);
    const std::size_t before = allocations;
    const bool has_any = finder.count(text) > 0;
    const bool agree = finder.contains(text) == has_any &&
                       finder.find(text).has_value() == has_any &&
                       (has_any || !finder.find(text, text.size() / 2));
    ASSERT_EQ(allocations, before) << seed;
    ASSERT_TRUE(agree) << seed;
  }
}

#ifndef _WIN32
/// Forks at each allocation of `work`, and does the same work in the child. The child never returns
/// to the call that was under way, so to it that call is a thread that the fork left behind.
void expect_to_survive_forks(const auto& work) {
  int children = 0;
  int status = 0;
  const std::function<void()> fork_and_work = [&] {
    if (status != 0) return;
    const pid_t child = ::fork();
    if (child == 0) {
      ::alarm(20);  // ends a child that hangs
      ::_exit(work() ? 0 : 1);
    }
    children += ::waitpid(child, &status, 0) == child ? 1 : 0;
  };
  on_allocation = &fork_and_work;
  const bool has_worked = work();
  on_allocation = nullptr;
  EXPECT_TRUE(has_worked);
  EXPECT_GT(children, 0);
  EXPECT_EQ(status, 0);
}

TEST(OnceFork, WhileTheAutomatonIsBuilt) {
  const std::string text(20'000, 'a');
  const auto finder = occur::Finder::any_of({"a", std::string(300, 'a') + "b"});
  expect_to_survive_forks([&] { return finder.count(text) == text.size(); });
}

TEST(OnceFork, WhileTheSpellingsOfAPatternArePrepared) {
  const std::string text = inputs::repeat("É", 100'000);
  const occur::Finder finder("é", {.ignore_case = true});
  expect_to_survive_forks([&] { return finder.count(text) == text.size() / 2; });
}

TEST(OnceFork, WhileAFileGetsItsName) {
  const std::filesystem::path path = testing::TempDir() + "forked-" + std::to_string(::getpid());
  const pid_t parent = ::getpid();
  expect_to_survive_forks([&] {
    occur::AtomicFile(path, 0600).commit();
    if (::getpid() != parent) occur::AtomicFile::abandon_all();  // spares the parent's file
    return true;
  });
  EXPECT_TRUE(std::filesystem::remove(path));
}
#endif
#endif

}  // namespace

#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
[[gnu::noinline]] void* operator new(std::size_t size) {
  ++allocations;
  if (const auto* const call = std::exchange(on_allocation, nullptr)) {
    (*call)();
    on_allocation = call;
  }
  void* const memory = std::malloc(size);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
  std::free(memory);
}
#endif
