#include <occur/suffixes.hpp>

#include "commands/commands.hpp"
#include "input/whole.hpp"
#include "options/input_flags.hpp"
#include "output/console.hpp"
#include "output/escape.hpp"

namespace cli {
namespace {

class Repeats final : public Command {
 public:
  [[nodiscard]] Manual manual() const override {
    return {
        "Prints LENGTH<tab>COUNT<tab>FIRST_OFFSET<tab>TEXT for the longest passages that occur "
        "twice or more, and cannot grow on either side without losing an occurrence. Takes up to 1 "
        "GiB of text, and 13 times its size in memory. Exits with 0 if there are any, 1 if not, "
        "and 2 after an error. For several files, see 'occur dedup'.",
        {{"occur repeats --top 3 thesis.txt",
          "The three longest passages that were pasted twice."}}};
  }

  Flags flags() override {
    return join(Flags{{0, "top", "N", "Print the N longest repeats. The default is 10.",
                       stores_number(top_)}},
                inputs_.decoding_flags());
  }

  Status run(Operands operands) override {
    constexpr std::size_t largest_text = std::size_t{1} << 30;
    const std::string& path = only_operand(operands, "FILE");
    inputs_.check();
    std::uint64_t first_offset = 0;
    const occur::SuffixTree tree(naming(display_name(path), [&] {
      Input input = open_input({path}, inputs_.decoding);
      first_offset = input.first_offset;
      return read_whole(input, largest_text);
    }));
    const std::vector<occur::Repeat> repeats = tree.repeats(top_);
    for (const occur::Repeat& repeat : repeats) {
      const std::string_view text = tree.text().substr(repeat.first_offset, repeat.length);
      console::print(fmt::format("{}\t{}\t{}\t{}\n", repeat.length, repeat.count,
                                 first_offset + repeat.first_offset, abridged(text)));
    }
    return repeats.empty() ? nothing_found : success;
  }

 private:
  std::uint64_t top_ = 10;
  InputFlags inputs_;
};

}  // namespace

std::unique_ptr<Command> make_repeats() { return std::make_unique<Repeats>(); }

}  // namespace cli
