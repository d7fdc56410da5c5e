#include "commands/commands.hpp"
#include "commands/index/staleness.hpp"
#include "output/console.hpp"
#include "output/escape.hpp"

namespace cli {
namespace {

class IndexVerify final : public Command {
 public:
  [[nodiscard]] Manual manual() const override {
    return {
        "Checks every byte of an index, of several, or of a directory of them. Exits with 0 if all "
        "are intact, and 2 if not.",
        {{"occur index verify corpus.idx", "After a copy or a download."}}};
  }

  Flags flags() override { return {}; }

  Status run(Operands operands) override {
    if (operands.empty()) throw UsageFailure("FILE is missing");
    Status status = success;
    for (const std::string& path : operands) {
      try {
        verify(IndexedCorpus({path}));
      } catch (const std::exception& error) {
        console::message(error.what());
        status = trouble;
      }
    }
    return status;
  }

 private:
  static void verify(const IndexedCorpus& corpus) {
    for (const occur::Index& file : corpus.index().parts()) {
      file.verify();
      console::print(fmt::format("{}: ok\n", escaped(file.path().native())));
    }
    warn_of_changed_files(corpus, unlimited);
    warn_of_new_files(corpus, unlimited);
  }
};

}  // namespace

std::unique_ptr<Command> make_index_verify() { return std::make_unique<IndexVerify>(); }

}  // namespace cli
