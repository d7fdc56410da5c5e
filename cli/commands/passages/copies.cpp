#include "commands/passages/copies.hpp"

#include <occur/atomic_file.hpp>

#include "input/stages/decoders.hpp"
#include "output/console.hpp"
#include "output/progress.hpp"
#include "output/style.hpp"
#include "rewrite/not_text.hpp"
#include "run/interrupts.hpp"
#include "strings.hpp"

namespace cli {

namespace fs = std::filesystem;

namespace {

/// It uses lstat, since a symbolic link that leads nowhere occupies its name too.
void require_free_name(const fs::path& target) {
  struct stat status{};
  if (::lstat(target.c_str(), &status) == 0)
    throw Failure("its copy would overwrite {}", target.native());
  if (errno != ENOENT) throw Failure("its copy cannot be {}: {}", target.native(), error_text());
}

/// Whether the input is read as a plain text, though it seems to have records or rows.
bool has_structure(const Input& input, const Decoding& decoding) {
  if (decoding.raw || decoding.records) return false;
  fs::path name = input.name;
  if (!input.compression.empty()) name = name.stem();
  return name.extension() == ".csv" || name.extension() == ".tsv" ||
         json_shape_of(input.head).is_json || !first_sequence_of(input.head).empty();
}

}  // namespace

Copies::Copies(const std::string& directory, const Decoding& decoding, std::size_t min_length)
    : directory_(directory), decoding_(decoding), min_length_(min_length) {
  if (directory.empty()) throw UsageFailure("-o needs the name of a directory");
  if (decoding.opens_archives || decoding.fasta || decoding.normalizes) {
    throw UsageFailure("-o cannot write back what --{} reads", decoding.opens_archives ? "archives"
                                                               : decoding.fasta        ? "fasta"
                                                                                : "normalize");
  }
  std::error_code is_missing;
  resolved_ = fs::canonical(directory_, is_missing);
  if (!is_missing && !fs::is_directory(resolved_))
    throw Failure("{}: is not a directory", directory);
  // Writing may begin only after hours of reading, so the permission is checked now.
  fs::path nearest = fs::absolute(directory_);
  while (!fs::exists(nearest, is_missing) && nearest.has_relative_path())
    nearest = nearest.parent_path();
  if (!is_writable(nearest)) throw Failure("{}: cannot be written: {}", directory, error_text());
  tidy_up_on_interrupt();
}

Input Copies::open(const Path& path) const {
  if (path.may_block) throw Failure("-o needs a regular file, which it can read twice");
  if (std::error_code unknown; !resolved_.empty()) {
    const fs::path resolved = fs::canonical(path.text, unknown);
    if (std::ranges::mismatch(resolved_, resolved).in1 == resolved_.end()) {
      // A walk that merely comes across the output directory skips it. But an input that the user
      // named in there is an error, or a directory would pass for an empty one.
      const fs::path root = fs::canonical(path.text.substr(0, path.below_root), unknown);
      if (std::ranges::mismatch(resolved_, root).in1 != resolved_.end() && !path.is_named)
        throw PassOver{};
      throw Failure("lies in the output directory, which is never read");
    }
  }
  Input input = open_encoded(path, decoding_);
  if (!input.encoding.empty() && !binary_format_of(input))
    input.add_stage(decoder(input.encoding, input.mark.size()));
  return input;
}

void Copies::add(const Job& job, std::uint64_t first_document) {
  const Path& path = job.path;
  const std::string name =
      path.is_named ? fs::path(path.text).filename().native() : path.text.substr(path.below_root);
  const bool is_binary = binary_format_of(job.input).has_value();
  if (const JsonShape shape = json_shape_of(job.input.head);
      shape.is_json && shape.to_lines.empty() && !decoding_.records && !is_binary) {
    throw Failure(
        "is JSON Lines, whose records a cut could break; name their text with --field, or "
        "use --jsonl or --raw");
  }
  claim(name);
  copies_.push_back({path.text, directory_ / name, job.input.file->status(), first_document,
                     is_binary, has_structure(job.input, decoding_)});
  minds_nul_ = !decoding_.raw && is_binary_if_it_has_nul(job.input, decoding_.records.has_value());
}

/// Two names also collide if one is a directory of the other.
void Copies::claim(const std::string& name) {
  auto rival = by_name_.lower_bound(name + '/');
  if (rival != by_name_.end() && !rival->first.starts_with(name + '/')) rival = by_name_.end();
  for (fs::path above = name; rival == by_name_.end() && !above.empty();
       above = above.parent_path())
    rival = by_name_.find(above);
  if (rival != by_name_.end()) {
    throw Failure("its copy {} collides with that of {}; name a directory that holds both",
                  (directory_ / name).native(), copies_[rival->second].path);
  }
  require_free_name(directory_ / name);
  by_name_.emplace(name, copies_.size());
}

void Copies::inspect(const Block& block) {
  if (minds_nul_ && contains(block.text, '\0')) copies_.back().is_binary = true;
}

RangeTotals Copies::write(occur::RepeatedPassages& repeated, bool is_silent) {
  fs::create_directories(directory_);
  std::uint64_t total_size = 0;
  for (const Copy& copy : copies_) total_size += static_cast<std::uint64_t>(copy.status.st_size);
  const Progress progress("Writing", [&] { return total_size; });
  Removal removal(repeated, decoding_, min_length_);
  std::uint64_t binaries = 0;
  std::vector<const Copy*> at_risk;
  for (std::size_t number = 0; number < copies_.size(); ++number) {
    const Copy& copy = copies_[number];
    const std::uint64_t end =
        number + 1 < copies_.size() ? copies_[number + 1].first_document : unlimited;
    const bool has_ranges = removal.turn_to({copy.first_document, end});
    binaries += has_ranges && copy.is_binary ? 1 : 0;
    if (has_ranges && !copy.is_binary && copy.has_structure) at_risk.push_back(&copy);
    naming(copy.path, [&] {
      try {
        if (has_ranges && !copy.is_binary)
          return write_copy(copy, [&](const OnBytes& sink) { removal.run(copy.path, sink); });
      } catch (const Removal::Failed&) {
        // Later inputs may lose passages whose first copy is here, so it must not go missing.
        console::message(fmt::format("{}: is copied unchanged", copy.path));
      }
      copy_unchanged(copy);
    });
  }
  if (binaries > 0 && !is_silent) {
    console::message(fmt::format("left the ranges in {} that {} binary; see --raw",
                                 amount(binaries, "file"), binaries == 1 ? "is" : "are"));
  }
  if (!at_risk.empty() && !is_silent) {
    console::message(fmt::format(
        "{}: warning: was cut as a plain text, which can break or join its records; only those of "
        "JSON Lines are kept apart{}",
        at_risk[0]->path,
        at_risk.size() > 1 ? fmt::format(" ({} such inputs)", at_risk.size()) : ""));
  }
  return removal.totals();
}

void Copies::write_copy(const Copy& copy, const std::function<void(const OnBytes&)>& fill) const
    try {
  fs::create_directories(copy.target.parent_path());
  occur::AtomicFile file(copy.target, (copy.status.st_mode & 0777) | S_IRUSR | S_IWUSR);
  fill([&](std::string_view bytes) { file.append(bytes); });
  file.commit([&] {
    if (!is_unchanged(copy.path, copy.status)) throw Failure("changed while it was being read");
    require_free_name(copy.target);
  });
} catch (const std::system_error& error) {
  throw Failure("cannot write its copy {}: {}", copy.target.native(), error.what());
}

void Copies::copy_unchanged(const Copy& copy) const {
  write_copy(copy, [&](const OnBytes& sink) {
    File file(copy.path, decoding_.watcher);
    each_chunk(file, sink);
  });
}

}  // namespace cli
