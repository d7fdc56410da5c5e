#include <set>

#include "commands/commands.hpp"
#include "commands/index/staleness.hpp"
#include "output/console.hpp"
#include "output/escape.hpp"

namespace cli {
namespace {

class IndexInfo final : public Command {
 public:
  [[nodiscard]] Manual manual() const override {
    return {
        "Prints an index's format, form and sizes, and warns of all inputs that have changed or "
        "are new since it was built. Several indexes, or a directory of them, count as one.",
        {{"occur index info corpus.idx", "Reads only the header and the list of inputs."}}};
  }

  Flags flags() override { return {}; }

  Status run(Operands operands) override {
    if (operands.empty()) throw UsageFailure("FILE is missing");
    const IndexedCorpus corpus(operands);
    print(corpus);
    warn_of_changed_files(corpus, unlimited);
    warn_of_new_files(corpus, unlimited);
    return success;
  }

 private:
  static void print(const IndexedCorpus& corpus) {
    std::size_t inputs = 0;
    bool are_raw = true;
    std::set<std::string> fields;
    std::set<std::string> ids;
    for (const Sources& file : corpus.sources()) {
      inputs += file.input_count();
      are_raw &= file.facts().are_raw;
      fields.insert(file.facts().fields.begin(), file.facts().fields.end());
      ids.insert(file.facts().id.begin(), file.facts().id.end());
    }
    const occur::Index::Info info = corpus.index().info();
    const occur::IndexForm form = corpus.index().form();
    const auto row = [](std::string_view name, const auto& value) {
      console::print(fmt::format("{:16}{}\n", name, value));
    };
    row("format version", info.version);
    row("form", form.description());
    for (const std::string& field : fields) row("field", escaped(field));
    for (const std::string& id : ids) row("id", escaped(id));
    if (corpus.sources().size() > 1) row("index files", corpus.sources().size());
    row("inputs", inputs);
    if (form.is_fasta) row("FASTA records", info.documents);
    if (form.has_records) row("values", info.documents);
    if (are_raw) row("read", "as stored");
    if (form.is_nfc) row("read", "normalized");
    row("text bytes", info.text_bytes);
    row("file bytes", info.file_bytes);
    row("shards", info.shards);
  }
};

}  // namespace

std::unique_ptr<Command> make_index_info() { return std::make_unique<IndexInfo>(); }

}  // namespace cli
