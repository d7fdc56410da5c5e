#include <gtest/gtest.h>

#include "index_files.hpp"
#include "parallel.hpp"

#include "passages/shared/sifter.hpp"
#include "passages_oracle.hpp"
#include "steps.hpp"

namespace {

using occur::Fold;
using passages_oracle::Documents;

struct JoinedTexts {
  explicit JoinedTexts(const Documents& texts) {
    for (const std::string& text : texts) bounds.push_back(std::ssize(bytes += text));
  }
  [[nodiscard]] occur::Rows rows() const { return {bytes, bounds}; }

  std::string bytes;
  std::vector<std::int64_t> bounds{0};
};

passages_oracle::Shared taken_from(auto& search, occur::SharedOptions options) {
  passages_oracle::Shared result;
  if (options.lists_sources) {
    for (const auto& source : search.take_sources()) result.sources.push_back(source->number);
    return result;
  }
  for (const auto& [row, start, end, count, source, offset] : search.take_passages())
    result.passages.push_back({row, start, end, count, source->number, offset});
  return result;
}

/// The documents come backward, in chunks, and are cut at seams, into batches of a random size.
passages_oracle::Shared shared_in_pieces(const Documents& texts, const Documents& corpus,
                                         occur::SharedOptions options, inputs::Random& random) {
  occur::detail::SharedPassageSearch search(JoinedTexts(texts).rows(), options,
                                            random.size(20'000));
  occur::detail::DocumentSifter sifter(search);
  const std::size_t largest_chunk = random.size(2000);
  for (std::size_t number = corpus.size(); number-- > 0;) {
    sifter.start({number}, 0);
    for (std::size_t at = 0; at < corpus[number].size();) {
      std::string_view chunk =
          std::string_view(corpus[number]).substr(at, random.size(largest_chunk));
      at += chunk.size();
      if (const auto seam = search.seam_in(chunk)) {
        sifter.feed(chunk.substr(0, seam->end), occur::Ending::last);
        chunk.remove_prefix(seam->begin);
        sifter.start({number}, at - chunk.size());
      }
      sifter.feed(std::string(chunk), occur::Ending::more);
    }
    sifter.feed({}, occur::Ending::last);
  }
  return taken_from(search, options);
}

void compare_shared(const Documents& texts, const Documents& corpus, occur::SharedOptions options,
                    inputs::Random& random) {
  const passages_oracle::Shared expected = passages_oracle::shared(texts, corpus, options);
  ASSERT_EQ(shared_in_pieces(texts, corpus, options, random).passages, expected.passages);
  occur::SharedPassages whole(JoinedTexts(texts).rows(), options);
  for (std::size_t number = 0; number < corpus.size(); ++number)
    whole.add({number}, corpus[number]);
  ASSERT_EQ(taken_from(whole, options).passages, expected.passages);
  options.lists_sources = true;
  ASSERT_EQ(shared_in_pieces(texts, corpus, options, random).sources, expected.sources);
}

void compare_random_shared(unsigned seed, Fold fold) {
  SCOPED_TRACE(seed);
  inputs::Random random(seed);
  const std::string stock = passages_oracle::stock_of(random, 600);
  const Documents texts = passages_oracle::related_documents(random, stock, 400);
  const Documents corpus = passages_oracle::related_documents(random, stock, 2000);
  compare_shared(texts, corpus, {random.size(70), fold}, random);
}

TEST(OnceShared, AllSmallTexts) {
  inputs::Random random(1);
  for (const std::string& text : inputs::all_strings(0, 5)) {
    for (const std::string& corpus : inputs::all_strings(0, 5)) {
      for (const std::size_t length : {1U, 3U})
        ASSERT_NO_FATAL_FAILURE(compare_shared({text}, {corpus, "ab"}, {length}, random));
    }
  }
}

TEST(OnceShared, RandomDocuments) {
  for (unsigned seed = 0; seed < 400; ++seed)
    ASSERT_NO_FATAL_FAILURE(compare_random_shared(seed, Fold::none));
}

#ifdef OCCUR_TESTS_HAVE_ICU
TEST(OnceShared, RandomDocumentsUnderEveryFold) {
  for (unsigned seed = 0; seed < 450; ++seed)
    ASSERT_NO_FATAL_FAILURE(compare_random_shared(seed, static_cast<Fold>(1 + seed % 15)));
}
#endif

TEST(OnceShared, TextsThatHoldEveryByte) {
  inputs::Random random(2);
  std::string every;
  for (int byte = 0; byte < 256; ++byte) every += static_cast<char>(byte);
  const std::string nuls(30, '\0');
  compare_shared({every, nuls},
                 {nuls.substr(20), nuls.substr(18), every.substr(9), every, nuls.substr(19)}, {4},
                 random);
}

TEST(OnceShared, ALongClusterOrGapCrossesAnyChunks) {
  const std::string gap = inputs::repeat("\u00ad", 20'000);
  const std::string marks = inputs::repeat("\u0323\u0301", 4000);
  const Documents texts{"so one two" + marks + " three"};
  const Documents corpus{"ONE" + std::string(30'000, ' ') + "T" + gap + "WO" + marks + "\nthree"};
  for (unsigned seed = 0; seed < 20; ++seed) {
    inputs::Random random(seed);
    const occur::SharedOptions options{10, Fold::letter_case | Fold::forms | Fold::space};
    EXPECT_EQ(shared_in_pieces(texts, corpus, options, random).passages,
              (std::vector<passages_oracle::Passage>{{0, 3, texts[0].size(), 1, 0, 0}}));
  }
}

TEST(OnceShared, SourcesKeepTheirNamesOrderAndWeights) {
  occur::SharedPassages passages(JoinedTexts({"a shared line"}).rows(), {.min_length = 6});
  passages.add({1, 2, "later", 5}, "shared");
  passages.add({1, 1, "earlier"}, "unshared");
  const std::vector<occur::Passage> found = passages.take_passages();
  ASSERT_EQ(found.size(), 1U);
  EXPECT_EQ(std::tuple(found[0].count, found[0].source->name, found[0].offset),
            std::tuple(6U, "earlier", 2U));
  EXPECT_TRUE(passages.take_passages().empty());
}

TEST(OnceShared, MisuseIsRefused) {
  const JoinedTexts texts({"text"});
  EXPECT_THROW(occur::SharedPassages(texts.rows(), {.min_length = 0}), std::invalid_argument);
  EXPECT_THROW(occur::SharedPassages(texts.rows(), {occur::max_min_length + 1}),
               std::invalid_argument);
  occur::SharedPassages passages(texts.rows());
  EXPECT_THROW(std::ignore = passages.take_sources(), std::logic_error);
  occur::SharedPassages::Reader reader(passages);
  EXPECT_THROW(reader.feed("text"), std::logic_error);
  reader.start({});
  EXPECT_THROW(reader.start({}), std::logic_error);
}

TEST(OnceShared, TimeIsLinearInBoth) {
  constexpr std::size_t size = 60'000;
  const std::string noise = inputs::Random(3).string(size, "ab");
  std::string stairs;
  while (stairs.size() < size) stairs += std::string(stairs.size() % 997, 'a') + 'b';
  const Documents hostile{std::string(size, 'a'),
                          inputs::fibonacci(size),
                          inputs::thue_morse(size),
                          inputs::repeat(noise.substr(0, 300), size),
                          noise,
                          stairs};
  for (const std::string& text : hostile) {
    for (const std::string& document : hostile) {
      const std::uint64_t before = occur::detail::steps_taken;
      occur::detail::SharedPassageSearch search(JoinedTexts({text}).rows(), {50}, 1);
      occur::detail::DocumentSifter sifter(search);
      sifter.start({}, 0);
      for (std::size_t at = 0; at < 4 * size; at += 10)
        sifter.feed(std::string_view(document).substr(at % size, 10), occur::Ending::more);
      sifter.feed({}, occur::Ending::last);
      const bool shares = !search.take_passages().empty();
      EXPECT_TRUE(shares || &text != &document);
      EXPECT_LT(occur::detail::steps_taken - before, 25 * 5 * size);
    }
  }
}

TEST(OnceSharedIndex, GivesThePassagesAndSourcesOfAScan) {
  for (unsigned seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    inputs::Random random(seed);
    std::string stock = passages_oracle::stock_of(random, 2000);
    if (random.one_in(3)) std::ranges::replace(stock, random.pick(stock), '\xf5');
    Documents texts = passages_oracle::related_documents(random, stock, 1000);
    const Documents corpus = passages_oracle::related_documents(random, stock, 4000);
    texts.push_back(corpus.front().substr(0, 500) + '\xf5' +
                    corpus[1 % corpus.size()].substr(0, 500));
    const JoinedTexts joined(texts);
    const auto fold = static_cast<Fold>(seed % 2 == 0 ? 0 : random.between(1, 15));
    const IndexDirectory directory;
    const occur::Index index = directory.build(corpus, {fold}, random);
    for (const bool lists_sources : {false, true}) {
      const occur::SharedOptions options{random.size(80), fold, lists_sources};
      occur::SharedPassages scan(joined.rows(), options);
      for (std::size_t number = 0; number < corpus.size(); ++number)
        scan.add({number}, corpus[number]);
      const passages_oracle::Shared expected = taken_from(scan, options);

      // The public class may fall back on a scan. The inner search gets an endless budget, so it
      // cannot.
      occur::SharedPassages asked(joined.rows(), index, {options.min_length, {}, lists_sources});
      occur::detail::SharedPassageSearch search(joined.rows(), options);
      ASSERT_TRUE(
          search.look_up_in(occur::detail::IndexFiles({directory.path}), ~std::uint64_t{0}));
      for (const auto& found : {taken_from(asked, options), taken_from(search, options)}) {
        ASSERT_EQ(found.passages, expected.passages);
        ASSERT_EQ(found.sources, expected.sources);
      }
    }
  }
}

TEST(OnceSharedIndex, TakesTheTextsInItsForm) {
  const IndexDirectory directory;
  const auto found = [&](const std::string& text, const char* document, occur::IndexForm form) {
    const auto index =
        occur::Index::build(directory.path / form.description(), {document}, {.form = form});
    occur::SharedPassages passages(JoinedTexts({"e\u0301", text}).rows(), index, {.min_length = 4});
    return taken_from(passages, {}).passages;
  };
  using Passages = std::vector<passages_oracle::Passage>;
  EXPECT_EQ(found("e\u0301 cafe\u0301!", "un café", {.is_nfc = true}),
            (Passages{{1, 3, 10, 1, 0, 2}}));
  EXPECT_EQ(found("cgatt", "GATTACA", {.is_fasta = true}), (Passages{{1, 1, 5, 1, 0, 0}}));
  EXPECT_THROW(
      occur::SharedPassages(JoinedTexts({"a"}).rows(), occur::Index::open(directory.path / "NFC"),
                            {.fold = Fold::all}),
      std::invalid_argument);
}

TEST(OnceSharedIndex, WorkDependsOnTheTextsAndIsNeverMuchMoreThanAScans) {
  const IndexDirectory directory;
  int built = 0;
  const auto steps_for = [&](const std::string& text, const std::string& corpus) {
    const auto index = occur::Index::build(directory.path / std::to_string(++built), {corpus});
    const std::uint64_t before = occur::detail::steps_taken;
    const auto passages = occur::SharedPassages(JoinedTexts({text}).rows(), index).take_passages();
    EXPECT_EQ(passages.at(0).offset, corpus.find(text.substr(0, passages[0].end)));
    return occur::detail::steps_taken - before;
  };
  const std::string noise = inputs::Random(1).string(400'000, "abcd");
  const std::string copied = noise.substr(5000, 2000);
  EXPECT_LE(steps_for(copied, noise), steps_for(copied, noise.substr(0, 8000)) + 100);
  // Here the first of many occurrences comes from two levels of minima.
  EXPECT_LT(steps_for(std::string(50, 'x'), noise.substr(0, 777) + std::string(300'000, 'x')),
            1000);
  EXPECT_LT(steps_for(std::string(100'000, 'a'), std::string(50'000, 'a')), 60 * 100'000);

  const std::string behind_a_run = std::string(1'000'000, ' ') + copied.substr(0, 60);
  const auto index =
      occur::Index::build(directory.path / "folded", {behind_a_run}, {.form = {Fold::all}});
  const std::uint64_t before = occur::detail::steps_taken;
  const JoinedTexts many(Documents(1000, copied.substr(0, 60)));
  EXPECT_EQ(occur::SharedPassages(many.rows(), index).take_passages().at(999).offset, 1'000'000);
  EXPECT_LT(occur::detail::steps_taken - before, 20 * behind_a_run.size());
}

TEST(Threads, AddToSharedPassages) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    inputs::Random random(seed);
    const std::string stock = passages_oracle::stock_of(random, 600);
    const Documents texts = passages_oracle::related_documents(random, stock, 300);
    const Documents corpus = passages_oracle::related_documents(random, stock, 3000);
    const occur::SharedOptions options{random.size(30)};
    occur::detail::SharedPassageSearch search(JoinedTexts(texts).rows(), options, 1);
    occur::detail::in_parallel(corpus.size(), 1 + seed % 4, [&](std::uint64_t number, std::size_t) {
      occur::detail::DocumentSifter sifter(search);
      sifter.start({number}, 0);
      sifter.feed(corpus[number], occur::Ending::last);
    });
    EXPECT_EQ(taken_from(search, options).passages,
              passages_oracle::shared(texts, corpus, options).passages);
  }
}

}  // namespace
