#include <gtest/gtest.h>

#include <fstream>

#include "index_files.hpp"
#include "inputs.hpp"
#include "oracle.hpp"

namespace {

using occur::Index;
using Places = std::vector<Index::Place>;
using Texts = std::vector<std::string>;

class OnceIndex : public testing::Test {
 protected:
  ~OnceIndex() override { std::filesystem::remove(path); }

  [[nodiscard]] std::string stored() const {
    std::string bytes(std::filesystem::file_size(path), '\0');
    std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes));
    return bytes;
  }

  void store(std::string_view bytes) const {
    std::filesystem::remove(path);
    std::ofstream(path, std::ios::binary) << bytes;
  }

  const std::filesystem::path path = (std::filesystem::temp_directory_path() / u8"occur-é漢😀-") +=
      std::to_string(std::random_device()());
};

Places naive_places(const Texts& documents, std::string_view pattern) {
  Places places;
  for (std::size_t number = 0; number < documents.size(); ++number) {
    for (const std::size_t start : oracle::starts(documents[number], pattern))
      places.push_back({number, start});
  }
  return places;
}

TEST_F(OnceIndex, AnswersAsAScanDoesWithShardsOfAnySize) {
  for (unsigned seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    inputs::Random random(seed);
    Texts documents(random.size(5));
    std::string joined;  // as stored, so that some patterns span two documents
    for (std::string& document : documents) {
      document = random.one_in(4) ? random.string(random.size(300) - 1, "a\xf5\n")
                                  : random.text(random.size(4000));
      joined += document + '\xf5';
    }
    const Index index = Index::build(path, documents, {.memory = 10 * random.size(20'000)});
    index.verify();
    Texts patterns(random.size(80));
    for (std::string& pattern : patterns)
      pattern = random.piece(joined, random.size(seed % 8 == 0 ? 2000 : 40));

    std::vector<std::vector<bool>> narrowed;
    for (const std::string& document : documents) narrowed.emplace_back(document.size());
    Index::Place last{};
    index.narrow(patterns, [&](std::size_t number, occur::Range starts) {
      auto [from, to] = starts;
      EXPECT_LE(last, (Index::Place{number, from}));
      last = {number, to};
      while (from < to) narrowed.at(number).at(from++) = true;
    });
    const auto counts = index.count(patterns);
    const auto places = index.find_all(patterns);
    for (std::size_t i = 0; i < patterns.size(); ++i) {
      const Places expected = naive_places(documents, patterns[i]);
      ASSERT_EQ(places[i], expected);
      ASSERT_EQ(counts[i], expected.size());
      for (const Index::Place& place : expected)
        ASSERT_TRUE(narrowed[place.document][place.offset]);
    }
    ASSERT_EQ(index.find_all(patterns[0]), places[0]);
    ASSERT_EQ(index.count(patterns[0]), counts[0]);

    const std::size_t number = random.between(0, documents.size() - 1);
    const std::string before =
        documents[number].substr(0, random.between(0, documents[number].size()));
    const Index::Line line = index.line_at({number, before.size()});
    ASSERT_EQ(line.number, std::ranges::count(before, '\n') + 1);
    ASSERT_EQ(line.start, before.rfind('\n') + 1);
    ASSERT_EQ(index.document(number).text, documents[number]);
  }
}

/// What a Finder gives for each pattern, document by document.
std::vector<Places> scanned_places(const Texts& documents, const Texts& patterns,
                                   occur::Options options) {
  std::vector<Places> places(patterns.size());
  const occur::Finder finder = occur::Finder::any_of(patterns, options);
  for (std::size_t number = 0; number < documents.size(); ++number) {
    for (const occur::Match& match : finder.find_all(documents[number]))
      places[match.pattern].push_back({number, match.start});
  }
  return places;
}

TEST(OnceIndexes, AnswerAsOneScanDoesUnderAnyFold) {
  for (unsigned seed = 0; seed < 160; ++seed) {
    SCOPED_TRACE(seed);
    inputs::Random random(seed);
    const auto fold = static_cast<occur::Fold>(seed % 16);
    Texts pieces = random.pick(inputs::scripts);
    pieces.insert(pieces.end(), {" ", "\xf5", std::string(random.size(400), ' '), "x",
                                 std::string(random.size(400), 'y')});
    const auto text_of = [&](std::size_t count) {
      std::string text;
      while (count-- > 0) text += random.pick(pieces);
      return text;
    };
    Texts documents(random.size(9));
    for (std::string& document : documents) document = text_of(random.size(500) - 1);
    Texts patterns(random.size(12));
    for (std::string& pattern : patterns) {
      while (occur::folded(pattern, {.fold = fold}).empty()) pattern += text_of(random.size(4));
    }
    const IndexDirectory directory;
    const Index index = directory.build(documents, {fold}, random);
    ASSERT_EQ(index.form().fold, fold);
    ASSERT_EQ(index.info().documents, documents.size());

    for (const occur::IndexQuery query :
         {occur::IndexQuery{}, {.whole_words = true}, {random.one_in(2), random.size(9) - 1}}) {
      std::vector<Places> expected =
          scanned_places(documents, patterns, {.whole_words = query.whole_words, .fold = fold});
      std::vector<std::uint64_t> counts;
      for (Places& places : expected)
        places.resize(counts.emplace_back(std::min<std::uint64_t>(places.size(), query.limit)));
      ASSERT_EQ(index.find_all(patterns, query), expected);
      ASSERT_EQ(index.count(patterns, query), counts);
      ASSERT_EQ(index.count(patterns[0], query), counts[0]);
    }
    const std::size_t size = random.pick(documents).size();
    std::vector<std::size_t> named;
    for (std::size_t number = 0; number < documents.size(); ++number) {
      ASSERT_EQ(index.document(number).text, documents[number]);
      if (documents[number].size() == size) named.push_back(number);
    }
    ASSERT_EQ(index.documents_named(std::to_string(size)), named);
  }
}

TEST(OnceIndexes, MustHaveOneFormAndErrorsNameTheFile) {
  const IndexDirectory directory;
  const auto refusal = [&] {
    try {
      std::ignore = Index::open(directory.path);
    } catch (const occur::IndexFileError& error) {
      return std::string(error.what());
    }
    return std::string();
  };
  EXPECT_TRUE(refusal().ends_with("has no index"));
  Index::build(directory.path / "b", {"one"});
  Index::build(directory.path / "a", {"two", "three"});
  EXPECT_EQ(Index::open(directory.path).find_all("o"), (Places{{0, 2}, {2, 0}}));
  EXPECT_EQ(Index::open(directory.path).parts().at(1).path().filename(), "b");
  EXPECT_EQ(Index::open_all({directory.path / "b", directory.path}).find_all("o"),
            (Places{{0, 0}, {1, 2}}));
  Index::build(directory.path / "c", {"four"}, {.form = {.has_records = true}});
  EXPECT_NE(refusal().find("c: has the form 'records'"), std::string::npos);
  EXPECT_THROW(std::ignore = Index::open_all({}), std::invalid_argument);
  EXPECT_THROW(std::ignore = Index::open_all({directory.path / "gone"}), std::system_error);
}

TEST_F(OnceIndex, PatternsAreTakenInItsForm) {
  EXPECT_EQ(Index::build(path, {"GATTACA"}, {.form = {.is_fasta = true}}).count("Tac"), 1);
  EXPECT_EQ(Index::build(path, {"Café"}, {.form = {.is_nfc = true}}).count("e\u0301"), 1);
  EXPECT_THROW(Index::build(path, {"a"}, {.form = {occur::Fold::all, true}}),
               std::invalid_argument);
  EXPECT_THROW(
      std::ignore = Index::build(path, {"a"}, {.form = {occur::Fold::all}}).count("\u00ad"),
      std::invalid_argument);
}

TEST_F(OnceIndex, FindsANameAmongMoreThanItSortsAtOnce) {
  occur::IndexBuilder builder(path);
  for (int number = 0; number < 270'000; ++number)
    builder.begin_document(std::to_string(number % 200'000));
  builder.finish();
  const Index index = Index::open(path);
  EXPECT_EQ(index.documents_named("69999"), (std::vector<std::size_t>{69'999, 269'999}));
  EXPECT_TRUE(index.documents_named("200000").empty());
}

TEST_F(OnceIndex, ABuilderKeepsNamesAndTheNote) {
  occur::IndexBuilder builder(path);
  builder.begin_document("first");
  builder.append("ban");
  builder.append("ana");
  builder.begin_document("empty", true);
  builder.append_note("other", "topic");
  builder.append_note("mine");
  EXPECT_FALSE(std::filesystem::exists(path));
  builder.finish();
  EXPECT_THROW(builder.append("late"), std::invalid_argument);
  const Index index = Index::open(path);
  EXPECT_EQ(index.count("ana"), 2);
  EXPECT_EQ(index.document(1).name, "empty");
  EXPECT_EQ(index.note(), "mine");
  EXPECT_EQ(index.note("topic"), "other");
  EXPECT_EQ(index.note("none"), "");
  EXPECT_THROW(std::ignore = index.note("nineteen bytes long"), std::invalid_argument);
  EXPECT_EQ(index.mark_before(0), "");
  EXPECT_EQ(index.mark_before(1), "\ufeff");
  EXPECT_EQ(index.info().text_bytes, 6);
  EXPECT_THROW(std::ignore = index.count(""), std::invalid_argument);
  EXPECT_THROW(std::ignore = index.document(2), std::invalid_argument);
}

TEST_F(OnceIndex, MayHaveNoDocuments) { EXPECT_EQ(Index::build(path, Texts()).count("a"), 0); }

TEST_F(OnceIndex, OnlyAnIndexIsReplacedAndOnlyByAWholeOne) {
  store("a letter");
  EXPECT_THROW(Index::build(path, {"text"}), occur::IndexFileError);
  EXPECT_EQ(stored(), "a letter");
  store("");
  Index::build(path, {"earlier"});
  occur::IndexBuilder builder(path);
  builder.append("later");
  EXPECT_THROW(builder.finish([](std::uint64_t /*bytes*/) { throw std::runtime_error("stop"); }),
               std::runtime_error);
  EXPECT_EQ(Index::open(path).count("earlier"), 1);
}

void ask_everything(const Index& index) {
  for (const Index::Place& place : index.find_all("a")) {
    std::ignore = index.line_at(place);
    std::ignore = index.mark_before(place.document);
  }
  index.narrow(Texts{"two", "\xf5"}, [&](std::size_t number, occur::Range starts) {
    EXPECT_LE(starts.end, index.document(number).text.size());
  });
  std::ignore = index.documents_named("second");
  const std::array bounds{0, 15};
  const occur::Rows texts("two\nabaababaaba", bounds);
  std::ignore = occur::SharedPassages(texts, index, {.min_length = 2}).take_passages();
  std::ignore = occur::SharedPassages(texts, index, {3, {}, true}).take_sources();
}

TEST_F(OnceIndex, EveryCutAndEveryAlteredByteIsNoticedAndHarmless) {
  for (const occur::Fold fold : {occur::Fold::none, occur::Fold::all}) {
    const bool is_plain = fold == occur::Fold::none;
    occur::IndexBuilder builder(path, {.memory = is_plain ? 9000U : 900U, .form = {fold}});
    builder.append("Öne\ntwo\n");
    builder.begin_document("second", true);
    builder.append(inputs::fibonacci(is_plain ? 250 : 130));
    builder.finish();
    const std::string whole = stored();
    for (std::size_t at = 0; at < whole.size(); ++at) {
      store(whole.substr(0, at));
      ASSERT_THROW(std::ignore = Index::open(path), occur::IndexFileError);
      std::string altered = whole;
      altered[at] = static_cast<char>(~altered[at]);
      store(altered);
      ASSERT_THROW(Index::open(path).verify(), occur::IndexFileError) << at;
      try {
        ask_everything(Index::open(path));
      } catch (const occur::IndexFileError& error) {
        ASSERT_NE(std::string_view(error.what()).find("index"), std::string_view::npos);
      }
    }
  }
}

/// Since all platforms write the same bytes, a file from one opens on any other.
TEST_F(OnceIndex, EveryPlatformWritesTheSameBytes) {
  occur::IndexBuilder builder(path, {20'000, 1, {occur::Fold::all}});
  builder.begin_document("é");
  builder.append(inputs::fibonacci(5000) + "\n\x80\xff");
  builder.append_note("note");
  builder.finish();
  std::uint32_t digest = 0;
  for (const char byte : stored()) digest = 31 * digest + static_cast<std::uint8_t>(byte);
  EXPECT_EQ(digest, 1386288061U);
}

TEST_F(OnceIndex, AFileOfVersion1OpensWhole) {
  const Index index = Index::open(OCCUR_TEST_DATA "/version-1.idx");
  index.verify();
  Texts documents;
  for (std::size_t number = 0; number < index.info().documents; ++number)
    documents.emplace_back(index.document(number).text);
  const std::string pattern = documents.at(0).substr(0, 2);
  EXPECT_EQ(index.find_all(pattern), naive_places(documents, pattern));
  EXPECT_EQ(index.documents_named("more"), std::vector<std::size_t>{documents.size() - 1});
  EXPECT_TRUE(index.note().starts_with("occur inputs"));

  const Index normalized = Index::open(OCCUR_TEST_DATA "/indexes/1-4ec2361-normalized.idx");
  EXPECT_EQ(normalized.find_all("Cafe\u0301"), (Places{{2, 11}}));
  EXPECT_EQ(normalized.mark_before(2), "\ufeff");
  EXPECT_EQ(normalized.mark_before(3), "");
  const Index in_both_cases = Index::open_all(
      {OCCUR_TEST_DATA "/indexes/1-c83817f-fasta.idx", OCCUR_TEST_DATA "/indexes/2-fasta.idx"});
  EXPECT_EQ(in_both_cases.count("gaTT"), 2);
  EXPECT_EQ(in_both_cases.count("tguaaUC", {.whole_words = true}), 2);
}

TEST_F(OnceIndex, AMissingFileAndOneBeyondTheAddressSpaceAreToldApart) {
  try {
    std::ignore = Index::open(path);
    ADD_FAILURE();
  } catch (const std::system_error& error) {
    EXPECT_EQ(error.code(), std::errc::no_such_file_or_directory);
  }
  if (sizeof(void*) >= 8) return;
  Index::build(path, {"text"});
  std::filesystem::resize_file(path, (std::uint64_t{1} << 32) + stored().size());
  EXPECT_THROW(std::ignore = Index::open(path), std::length_error);
}

}  // namespace
