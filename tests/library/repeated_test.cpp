#include <gtest/gtest.h>

#include "passages/repeated/search.hpp"
#include "passages_oracle.hpp"
#include "steps.hpp"

namespace {

using passages_oracle::Documents;
using passages_oracle::Repeated;

std::vector<Repeated> ranges_of(const Documents& corpus, const occur::RepeatedOptions& options,
                                std::size_t chunk_size = 100,
                                std::uint64_t hash_base = occur::mixer_b) {
  occur::detail::RepeatedPassageSearch search(options, hash_base);
  std::uint64_t size = 0;
  for (std::size_t number = 0; number < corpus.size(); ++number) {
    search.begin_document(std::to_string(number));
    for (std::size_t at = 0; at < corpus[number].size(); at += chunk_size)
      search.append(corpus[number].substr(at, chunk_size));
    size += corpus[number].size();
  }
  search.finish([&](std::uint64_t bytes) { size -= bytes; });
  EXPECT_EQ(size, 0U);
  std::vector<Repeated> ranges;
  while (const auto range = search.next()) {
    EXPECT_EQ(range->name, std::to_string(range->document));
    ranges.push_back({range->document, range->start, range->end});
  }
  return ranges;
}

TEST(OnceRepeated, AllSmallTexts) {
  for (const std::string& text : inputs::all_strings(0, 9)) {
    for (const std::size_t length : {1U, 2U, 4U}) {
      const Documents corpus{text.substr(0, text.size() / 3), text.substr(text.size() / 3)};
      ASSERT_EQ(ranges_of(corpus, {.min_length = length, .memory = 100'000}),
                passages_oracle::repeated(corpus, length, false));
    }
  }
}

TEST(OnceRepeated, RandomDocumentsInAnyMemory) {
  for (unsigned seed = 0; seed < 250; ++seed) {
    inputs::Random random(seed);
    const std::string stock = passages_oracle::stock_of(random, random.size(5000));
    const Documents corpus = passages_oracle::related_documents(random, stock, 20'000);
    const occur::RepeatedOptions options{random.size(300), random.one_in(3), random.size(1 << 22)};
    ASSERT_EQ(ranges_of(corpus, options, random.size(5000)),
              passages_oracle::repeated(corpus, options.min_length, options.whole_words))
        << seed;
  }
}

TEST(OnceRepeated, BytesDecideWhenAllHashesCollide) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    inputs::Random random(seed);
    const Documents corpus = passages_oracle::related_documents(random, random.text(300), 600);
    const occur::RepeatedOptions options{random.size(40), false, random.size(1 << 20)};
    ASSERT_EQ(ranges_of(corpus, options, 100, 0),
              passages_oracle::repeated(corpus, options.min_length, false))
        << seed;
  }
}

/// A Thue-Morse word and its complement have the same polynomial hash for every odd base.
TEST(OnceRepeated, BytesDecideWhenTheUsualHashesCollide) {
  Documents corpus(2);
  for (const char letter : inputs::thue_morse(2048)) {
    corpus[0].append(8, letter);
    corpus[1].append(8, letter == 'a' ? 'b' : 'a');
  }
  std::array<std::vector<std::uint64_t>, 2> hashes;
  for (std::size_t i = 0; i < 2; ++i)
    occur::passages::WindowHasher(corpus[0].size(), occur::mixer_b).hash(corpus[i], hashes[i]);
  ASSERT_EQ(hashes[0], hashes[1]);
  EXPECT_TRUE(ranges_of(corpus, {.min_length = corpus[0].size()}).empty());
}

/// Every line has the same few minimizers, so one partition gets all.
std::string log_of_one_message(std::size_t size) {
  inputs::Random random(4);
  std::string log;
  while (log.size() < size)
    log += random.string(3, "0123456789") + " the connection to the server was reset by its peer\n";
  return log;
}

TEST(OnceRepeated, TimeIsLinearInAnyMemory) {
  constexpr std::size_t size = 300'000;
  for (const std::string& text :
       {std::string(size, 'a'), inputs::fibonacci(size), inputs::thue_morse(size),
        inputs::Random(5).string(size, "ab"), log_of_one_message(size)}) {
    for (const std::size_t length : {20U, 100U, 3000U}) {
      const std::uint64_t before = occur::detail::steps_taken;
      const std::vector<Repeated> ranges = ranges_of({text}, {length, false, size * 100, 1}, 7);
      const std::uint64_t between = occur::detail::steps_taken;
      EXPECT_LT(between - before, 15 * size) << length << ' ' << text.substr(0, 20);
      EXPECT_EQ(ranges_of({text}, {length, false, size / 10, 1}), ranges);
      EXPECT_LT(occur::detail::steps_taken - between, 100 * size)
          << length << ' ' << text.substr(0, 20);
    }
  }
}

TEST(OnceRepeated, AScratchFileThatCannotBeMadeIsNamed) {
  occur::RepeatedPassages repeated({.memory = 1, .scratch = "no-such-directory"});
  repeated.begin_document();
  try {
    repeated.append(std::string(100'000, 'a'));
    FAIL();
  } catch (const std::system_error& error) {
    EXPECT_NE(std::string(error.what()).find("no-such-directory"), std::string::npos);
  }
  EXPECT_THROW(repeated.finish(), std::logic_error);
}

TEST(OnceRepeated, MisuseIsRefused) {
  EXPECT_THROW(occur::RepeatedPassages({.min_length = 0}), std::invalid_argument);
  occur::RepeatedPassages repeated;
  EXPECT_THROW(repeated.append("text"), std::logic_error);
  EXPECT_THROW(std::ignore = repeated.next(), std::logic_error);
  repeated.finish();
  EXPECT_FALSE(repeated.next());
  EXPECT_THROW(repeated.begin_document(), std::logic_error);
}

TEST(Threads, SearchPartitionsOfRepeatedPassages) {
  inputs::Random random(6);
  const Documents corpus{log_of_one_message(200'000), random.text(400'000), random.text(100'000)};
  const std::vector<Repeated> expected = passages_oracle::repeated(corpus, 24, false);
  for (const std::size_t threads : {2U, 3U})
    EXPECT_EQ(ranges_of(corpus, {24, false, 7 << 20, threads}, 9999), expected);
}

}  // namespace
