#include <algorithm>

#include "commands/commands.hpp"
#include "commands/index/sources.hpp"
#include "cores.hpp"
#include "options/input_flags.hpp"
#include "options/memory_flag.hpp"
#include "output/console.hpp"
#include "output/progress.hpp"
#include "output/style.hpp"
#include "patterns/motifs.hpp"
#include "run/interrupts.hpp"
#include "run/runner.hpp"

namespace cli {
namespace {

class IndexBuild final : public Command {
 public:
  [[nodiscard]] Manual manual() const override {
    return {
        "Writes one self-contained index of the inputs, about 5.3 times their size. 'find' and "
        "'count' search it with --index. An existing FILE is replaced only if it is an index and "
        "the build succeeds.",
        {
            {"occur index build -o corpus.idx corpus/",
             "Then: occur find --index corpus.idx PATTERN"},
            {"occur index build --fasta --memory 8G -o genome.idx genome.fa.gz",
             "An index of a genome's sequences, to be searched with --fasta."},
        }};
  }

  Flags flags() override {
    return join(
        section("Index",
                Flags{
                    {'o', "output", "FILE", "Write the index to FILE.", stores_once(given_output_)},
                    memory_flag(memory_),
                }),
        section("Files", inputs_.file_flags()),
        section("Decoding", inputs_.decoding_flags(), inputs_.irreversible_flags(),
                Flags{inputs_.fasta_flag()}),
        section("Other options", inputs_.running_flags()));
  }

  Status run(Operands operands) override {
    output_ = given_output_.value_or("");
    if (output_.empty()) throw UsageFailure("-o FILE is missing");
    const bool names_no_path = operands.empty();
    Paths paths = inputs_.paths(std::move(operands), CurrentDirectory::at_a_terminal);
    ::stat(output_.c_str(), &old_output_);
    tidy_up_on_interrupt();
    with_index(output_, [&] {
      occur::IndexBuilder builder(
          output_, {memory_for_library(memory_), thread_count(inputs_.decoding.threads)});
      builder.append_note(
          Sources{paths.are_several(), inputs_.decoding.raw, inputs_.decoding.fasta}.note());
      if (inputs_.decoding.normalizes) builder.append_note(fact_note("normalize"));
      read(paths, builder);
      if (text_size_ == 0 && names_no_path)
        throw UsageFailure("PATH is missing, and no text came in its place");
      const Progress progress("Sorting", [&] { return text_size_; });
      builder.finish([&](std::uint64_t bytes) {
        Progress::advance(bytes);
        ++shards_;
      });
    });
    warn_of_shard_count();
    return success;
  }

 private:
  void warn_of_shard_count() const {
    constexpr std::size_t too_many_shards = 20'000;
    if (shards_ == 0)
      console::message(fmt::format("{}: warning: there was nothing to index", output_));
    if (shards_ > too_many_shards) {
      console::message(fmt::format("{}: warning: {} shards make queries slow; --memory is {}",
                                   output_, shards_, amount(memory_, "byte")));
    }
  }

  void read(Paths& paths, occur::IndexBuilder& builder) {
    const Progress progress("Reading", [&] { return paths.total_size(); });
    // The future patterns are unknown, so "é" stands in for them and turns on the encoding hints.
    const Risks risks = Risks::without_patterns("é", inputs_.decoding);
    Runner runner({.threads = 1,
                   .decoding = inputs_.decoding,
                   .globs = inputs_.selection.globs,
                   .risks = risks,
                   .is_silent = inputs_.is_silent,
                   .open = [this](const Path& path) { return open(path); },
                   .fills_one_result = true});
    std::string walked;
    paths.on_directory = [&](const Path& path, const struct stat& status) {
      if (walked.empty()) walked = walk_note(inputs_.selection);
      walked += directory_note(path, status);
    };
    runner.run(paths, [&](Job& job) { add(job, builder); });
    builder.append_note(walked + (has_members_ ? fact_note("members") : ""));
    runner.give_hints();
    if (runner.failed()) throw Failure("{}: not written, since an input failed", output_);
  }

  [[nodiscard]] Input open(const Path& path) const {
    Input input = open_input(path, inputs_.decoding);
    if (is_same_file(input.file->status(), old_output_)) leave_out(path, "is also the output");
    return input;
  }

  void add(Job& job, occur::IndexBuilder& builder) {
    IndexedInput indexed = IndexedInput::of(job.path, job.input);
    has_members_ |= job.input.is_member;
    indexed.documents = job.input.documents ? 0 : 1;
    if (!job.input.documents) builder.begin_document(job.input.name);
    job.each_block({.live = false}, [&](const Block& block, Turn& /*turn*/, Workspace& /*own*/) {
      text_size_ += block.text.size();
      if (!job.input.documents) return builder.append(block.text);
      for (std::size_t number = 0; number < block.names.size(); ++number) {
        if (block.bounds[number] >= 0) {
          builder.begin_document(block.names[number]);
          ++indexed.documents;
        }
        builder.append(in_capitals(block.window_of(number).bytes));
      }
    });
    builder.append_note(indexed.note());
  }

  std::optional<std::string> given_output_;
  std::string output_;
  std::uint64_t memory_ = occur::IndexOptions().memory;
  InputFlags inputs_;
  struct stat old_output_{};
  std::uint64_t text_size_ = 0;
  std::uint64_t shards_ = 0;
  bool has_members_ = false;
};

}  // namespace

std::unique_ptr<Command> make_index_build() { return std::make_unique<IndexBuild>(); }

}  // namespace cli
