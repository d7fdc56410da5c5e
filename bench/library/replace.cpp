#include <occur/occur.hpp>

#include "measure.hpp"
#include "peers.hpp"

namespace bench {

void replacing(Setting& setting) {
  constexpr std::size_t count = 10'000;
  const std::string text = setting.read("english");
  const std::vector<std::string> olds = setting.words(count);
  const std::vector<std::string> news = setting.words(count);
  const std::vector<Bytes> new_bytes = bytes(news);
  std::vector<std::pair<std::string, std::string>> pairs;
  pairs.reserve(count);
  for (std::size_t i = 0; i < count; ++i) pairs.emplace_back(olds[i], news[i]);

  const occur::Replacer replacer(pairs);
  const std::string expected = replacer.replace(text);
  std::vector<Contestant> contestants{{"occur", [&] { return replacer.replace(text).size(); }}};
  for (std::size_t kind = 1; kind + 1 < ManyPeer::names.size(); ++kind) {
    const auto replace = [&, peer = ManyPeer(kind, olds, true)](char* out) {
      return many_replace(peer.matcher.get(), bytes(text), new_bytes.data(), count, out);
    };
    std::string result(replace(nullptr), '\0');
    replace(result.data());
    if (result != expected) throw std::runtime_error("aho-corasick's replacement differs");
    contestants.push_back({ManyPeer::names[kind], [replace] { return replace(nullptr); }});
  }
  Cell cell("pairs", "10,000 words");
  cell.race(gigabytes(text), contestants);
  cell.print();
}

}  // namespace bench
