#include "options/input_flags.hpp"

#include "output/console.hpp"
#include "output/progress.hpp"

namespace cli {

InputFlags::InputFlags()
    : decoding{.threads = 0, .watcher = {Progress::advance, console::await_input}} {}

Flag InputFlags::selecting(char letter, std::string_view name, std::string_view value,
                           std::string_view help) {
  return {letter, name, value, help,
          [this, name](const std::string& given) { selection.set(std::string(name), given); }};
}

Flags InputFlags::file_flags() {
  const auto exclude_from = [this](const std::string& path) {
    naming(display_name(path), [&] {
      for (PathList globs(path, decoding.watcher); const auto glob = globs.next();)
        selection.set("exclude", *glob);
    });
  };
  return {
      selecting(0, "include", "GLOB", "Read only the files that match; {a,b} and ** work."),
      selecting(0, "exclude", "GLOB", "Skip the files that match."),
      selecting(0, "exclude-dir", "GLOB", "Skip the directories that match."),
      as_in_grep(
          {0, "exclude-from", "FILE", "Skip the files that match a line of FILE.", exclude_from}),
      selecting(0, "gitignore", "", "Skip what git would ignore."),
      selecting('R', "dereference-recursive", "", "Follow the symbolic links in directories."),
      selecting(0, "max-depth", "N", "Go at most N levels below a named directory."),
      {'I', "skip-binary", "", "Skip the inputs with a NUL in their first 8 KiB.",
       sets(decoding.skips_binaries)},
      {0, "files-from", "FILE", "Also read the files that FILE lists.", appends(lists_)},
  };
}

Flags InputFlags::decoding_flags() {
  return {
      {0, "encoding", "NAME",
       "Decode input without a byte-order mark from NAME, such as cp1252 or utf-16. Or auto, or "
       "auto:NAME.",
       [this](const std::string& name) { decoding.encoding = EncodingChoice::of(name); }},
      {0, "raw", "", "Neither decompress nor decode.", sets(decoding.raw)},
  };
}

Flags InputFlags::irreversible_flags() {
  const auto open_archives = [this](const std::string& none) {
    decoding.opens_archives = true;
    selection.set("archives", none);
  };
  return {
      {0, "archives", "", "Open tar, zip, 7z, cpio, ar, lz4, lzma, lzip and .Z.", open_archives},
      {0, "normalize", "", "Bring text and patterns to NFC. Prefer --fold.",
       sets(decoding.normalizes)},
  };
}

Flag InputFlags::fasta_flag() {
  return {0, "fasta", "", "Take only the sequences of FASTA or FASTQ.", sets(decoding.fasta)};
}

RecordRule& InputFlags::records() {
  return decoding.records ? *decoding.records : decoding.records.emplace();
}

Flags InputFlags::record_flags() {
  return {
      {0, "jsonl", "", "Take the decoded keys and values of JSON Lines.",
       [this](const std::string& /*none*/) { records(); }},
      {0, "field", "NAME",
       "Take only the values at or below NAME, such as messages.content. It repeats, and implies "
       "--jsonl.",
       [this](const std::string& name) { records().fields.push_back(name); }},
      {0, "id", "NAME", "Name each record by this field. Implies --jsonl.",
       [this](const std::string& name) { stores_once(records().id)(name); }},
  };
}

Flags InputFlags::running_flags() {
  return {
      {'s', "no-messages", "", "Give no hints, nor messages for unreadable files.",
       sets(is_silent)},
      {'j', "threads", "N", "Use N threads. The default is every core.",
       stores_number(decoding.threads, 1, 1024)},
  };
}

std::string InputFlags::first_input_flag() const {
  if (has_list()) return "--files-from";
  if (decoding.encoding.is_given()) return "--encoding";
  if (decoding.skips_binaries) return "-I";
  return selection.settings.empty() ? "" : "--" + selection.settings.front().first;
}

void InputFlags::check() const {
  if (decoding.records && (decoding.raw || decoding.fasta || decoding.normalizes)) {
    throw UsageFailure("--jsonl, --field and --id do not go with {}",
                       decoding.raw     ? "--raw or --hex"
                       : decoding.fasta ? "--fasta"
                                        : "--normalize");
  }
  if (decoding.raw && (decoding.fasta || decoding.encoding.is_given() || decoding.normalizes)) {
    throw UsageFailure("--{} does not go with --raw or --hex", decoding.fasta        ? "fasta"
                                                               : decoding.normalizes ? "normalize"
                                                                                     : "encoding");
  }
}

Paths InputFlags::paths(Operands operands, CurrentDirectory when) const {
  check();
  return {std::move(operands), lists_, selection, when, decoding.watcher};
}

}  // namespace cli
