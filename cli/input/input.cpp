#include "input/input.hpp"

#include <fcntl.h>

#include "common/thread_count.hpp"
#include "common/utf8.hpp"
#include "input/archives/format_reader.hpp"
#include "input/archives/zip.hpp"
#include "input/judging/evidence.hpp"
#include "input/splitters/fasta.hpp"
#include "input/stages/bgzf.hpp"
#include "input/stages/compression.hpp"
#include "input/stages/decoders.hpp"
#include "input/stages/guess.hpp"
#include "input/stages/normalize.hpp"
#include "input/stages/peekable.hpp"
#include "strings.hpp"

namespace cli {
namespace {

constexpr std::size_t deepest_nesting = 8;

Input open_file(const Path& path, Watcher watcher) {
  if (path.is_refused) throw Failure("{}", path.failure);
  if (!path.failure.empty()) throw Unreadable("{}", path.failure);
  std::unique_ptr<File> file;
  try {
    // A file found by the walk may have become a link or a pipe since its directory was listed.
    file = path.is_named
               ? std::make_unique<File>(path.text, watcher)
               : std::make_unique<File>(
                     path.open(O_RDONLY | O_NONBLOCK | (path.is_link ? 0 : O_NOFOLLOW)), watcher);
  } catch (const Failure& failure) {
    throw Unreadable("{}", failure.text());
  }
  if (!path.is_named && !S_ISREG(file->status().st_mode)) throw PassOver{};
  if (S_ISDIR(file->status().st_mode)) throw Unreadable("{}", error_text(EISDIR));
  if (file->is_standard_output()) leave_out(path, "is also the output");
  Input input{.name = std::string(display_name(path.text)),
              .is_named = path.is_named,
              .choice = path.choice,
              .file = file.get()};
  input.source = std::move(file);
  return input;
}

bool is_seekable(const Input& input) { return input.is_plain && input.file->is_seekable(); }

/// Most files of a tree are small, so the first read takes them whole. It does not if their first
/// bytes may show that they are unwanted. One extra byte is asked for, to notice if the file has
/// grown.
std::size_t first_read_size(const Input& input, const Decoding& decoding) {
  constexpr std::uint64_t fits_the_cache = std::uint64_t{256} << 10;
  const bool is_wanted = input.choice.is_chosen() && !decoding.skips_binaries;
  return is_wanted && is_seekable(input) && input.file->size() < fits_the_cache
             ? input.file->size() + 1
             : PeekableSource::usual_size;
}

PeekableSource& add_head(Input& input, std::size_t capacity = PeekableSource::usual_size) {
  auto head = std::make_unique<PeekableSource>(std::move(input.source), capacity);
  PeekableSource& added = *head;
  input.source = std::move(head);
  return added;
}

/// Whether more bytes are needed to recognise a format. A whole line is enough, so that a live log
/// is not held up.
bool is_too_short_to_judge(std::string_view head) {
  return head.size() < 512 && !contains(head, '\n');
}

void decompress(Input& input, std::string_view name, std::string_view head,
                const Decoding& decoding) {
  constexpr std::uint64_t worth_threads = std::uint64_t{1} << 20;
  // The files of a directory are shared among the threads already.
  const bool may_share =
      input.is_named && is_seekable(input) && input.file->size() >= worth_threads;
  const std::size_t threads = may_share ? occur::thread_count(decoding.threads) : 1;
  input.compression = name;
  input.envelope = std::make_shared<Envelope>();
  if (name == "compress") {
    input.source = from_dot_z(std::move(input.source));
  } else if (threads > 1 && is_bgzf(head)) {
    input.envelope->add_gzip_header(head.substr(0, bgzf_header_size));
    input.source = parallel_bgzf(std::move(input.source), *input.file, threads, input.envelope);
  } else {
    input.source = converted(std::move(input.source), decompressor(name, threads, input.envelope));
  }
  input.is_plain = false;
}

void check_nesting(const Input& input) {
  if (input.depth >= deepest_nesting)
    throw Failure("archives and compressions pass the limit of {} within each other",
                  deepest_nesting);
}

/// Opens the archive in the input. Returns false if there is none.
bool open_archive(Input& input, PeekableSource& head, Container container, std::string_view path) {
  const File* const file = is_seekable(input) ? input.file : nullptr;
  std::optional<FoundArchive> found = find_archive(head, file, container, path);
  if (!found) {
    if (file == nullptr) input.source = watched_for_zip_end(std::move(input.source));
    return false;
  }
  check_nesting(input);
  input.archive = std::make_unique<Archive>(std::move(input.source), std::move(*found));
  input.is_plain = false;
  return true;
}

/// Takes off one compression, or under --archives as many as there are. Returns the head of what is
/// left, or null if that is an archive, which it has opened.
PeekableSource* unpack(Input& input, const Decoding& decoding) {
  for (;; ++input.depth) {
    PeekableSource& head = add_head(input, first_read_size(input, decoding));
    const std::string_view bytes = head.peek([&](std::string_view seen) {
      return may_grow_into_common_compression(seen) ||
             (decoding.opens_archives && is_too_short_to_judge(seen));
    });
    const std::string_view path = input.compression.empty() ? std::string_view(input.name) : "";
    const Container container = container_of(bytes, path);
    if (container.kind == ContainerKind::compression &&
        (decoding.opens_archives || (is_common_compression(container.name) && input.depth == 0))) {
      check_nesting(input);
      decompress(input, container.name, bytes, decoding);
    } else if (decoding.opens_archives && container.kind != ContainerKind::unreadable) {
      return open_archive(input, head, container, path) ? nullptr : &head;
    } else {
      input.unopened = container;
      return &head;
    }
  }
}

/// Gathers the evidence on a file's encoding, without consuming its bytes.
Evidence evidence_of(const File& file) {
  Evidence evidence;
  std::string room(std::size_t{64} << 10, '\0');
  for (std::uint64_t offset = 0; !evidence.verdict(); offset += room.size()) {
    const std::size_t size = file.read_at(offset, room);
    evidence.add({room.data(), size});
    if (size < room.size()) evidence.end_text();
  }
  return evidence;
}

/// The same for a stream, whose bytes must be held meanwhile.
Evidence evidence_of(PeekableSource& head) {
  constexpr std::size_t most_awaited = std::size_t{16} << 20;
  Evidence evidence;
  std::size_t weighed = 0;
  const auto is_undecided = [&](std::string_view seen) {
    evidence.add(seen.substr(std::exchange(weighed, seen.size())));
    return seen.size() < most_awaited && !evidence.verdict();
  };
  is_undecided(head.peek(is_undecided));
  if (head.is_whole()) evidence.end_text();
  return evidence;
}

/// Chooses between UTF-8 and the code page of --encoding auto. For a stream it leaves the choice to
/// the decoder and returns false, unless the caller `insists` on an answer now.
bool guess_encoding(Input& input, PeekableSource& head, bool insists) {
  const Evidence evidence = is_seekable(input) ? evidence_of(*input.file)
                            : insists          ? evidence_of(head)
                                               : Evidence();
  input.head = head.peek([](std::string_view /*seen*/) { return false; })
                   .substr(0, PeekableSource::usual_size);
  input.guess = std::make_shared<Guess>();
  input.guess->is_mixed = evidence.is_mixed();
  const bool is_decided = insists || evidence.verdict().has_value();
  if (is_decided && evidence.verdict().value_or(evidence.unanimous() != false)) {
    input.encoding.clear();
  } else {
    input.source = watched_for_mixing(std::move(input.source), input.guess);
  }
  return is_decided;
}

bool choose_encoding(Input& input, PeekableSource& head, const Decoding& decoding, bool insists) {
  const EncodingChoice& choice = decoding.encoding;
  const bool lacks_order = choice.name == "UTF-16" || choice.name == "UTF-32";
  input.head = head.peek([&](std::string_view seen) {
    return may_grow_into_mark(seen) ||
           ((choice.is_auto || lacks_order) && is_too_short_to_judge(seen));
  });
  if (const ByteOrderMark mark = mark_of(input.head); !mark.bytes.empty()) {
    input.mark = mark.bytes;
    input.first_offset = mark.bytes.size();
    input.head.remove_prefix(mark.bytes.size());
    head.skip(mark.bytes.size());
    if (mark.encoding != utf8_name) input.encoding = mark.encoding;
    return true;
  }
  input.encoding = lacks_order ? byte_order_of(input.head, unit_size(choice.name)) : choice.name;
  if (!choice.is_auto) return true;
  if (const std::string_view wide = wide_encoding_of(input.head);
      !wide.empty() || !looks_like_text(input.head)) {
    input.encoding = wide;
    return true;
  }
  return input.encoding.empty() || guess_encoding(input, head, insists);
}

/// Sets the input's mark and encoding. Returns false if the decoder must choose the encoding while
/// it reads.
bool find_encoding(Input& input, PeekableSource& head, const Decoding& decoding, bool insists) {
  const bool is_decided = choose_encoding(input, head, decoding, insists);
  if (unit_size(input.encoding) > 1 && decoding.patterns) {
    input.has_plain_match = std::make_shared<std::atomic<bool>>();
    input.source =
        watched_for_plain_bytes(std::move(input.source), decoding.patterns, input.has_plain_match);
  }
  return is_decided;
}

/// Whether the first 8 KiB hold a NUL. A pipe is judged by the bytes that have come so far.
bool is_binary(PeekableSource& head) {
  const auto is_short = [](std::string_view seen) {
    return seen.size() < PeekableSource::usual_size;
  };
  head.peek([](std::string_view seen) { return seen.empty(); });
  return contains(head.peek(is_short, Wait::no).substr(0, PeekableSource::usual_size), '\0');
}

void add_stages(Input& input, const Decoding& decoding) {
  // Under --raw, --archives still opens what it can. The members are then taken as they are.
  PeekableSource* const head =
      !decoding.raw || decoding.opens_archives ? unpack(input, decoding) : nullptr;
  if (input.archive) return;
  if (!input.choice.is_chosen()) throw PassOver{input.choice.omission};
  if (!decoding.raw) {
    const bool is_decided = find_encoding(input, *head, decoding, false);
    if (!input.encoding.empty())
      input.add_stage(is_decided ? decoder(input.encoding, input.mark.size())
                                 : guessing_decoder(input.encoding, input.guess));
  }
  if (decoding.skips_binaries) {
    // `input.head` stays valid, because this check never makes the head's buffer grow.
    if (is_binary(head != nullptr && input.encoding.empty() && input.mark.empty()
                      ? *head
                      : add_head(input))) {
      // As in grep, a binary file that is skipped counts as empty. Its stages stay alive, since
      // `input.file` and `input.head` point into them.
      input.source =
          source_from([unread = std::move(input.source)](std::span<char> /*into*/, Wait /*wait*/) {
            return std::size_t{0};
          });
      input.is_plain = false;
      input.unopened = {};
      // UTF-16 without a mark is text for all its NULs, so its hint must still see the head.
      if (wide_encoding_of(input.head).empty()) input.head = {};
    }
  }
  if (head != nullptr && is_seekable(input) && head->held().size() == input.file->size())
    input.whole_text = head->held().substr(input.first_offset);
  if (decoding.normalizes) {
    const std::uint64_t first_offset = input.first_offset;
    input.add_stage(normalizer());
    input.first_offset = first_offset;
  }
  if (decoding.fasta) {
    input.documents = std::make_unique<BegunDocuments>();
    input.add_stage(fasta_splitter(*input.documents, decoding.nucleotides));
  }
}

}  // namespace

void Input::add_stage(std::unique_ptr<Codec> codec) {
  source = converted(std::move(source), std::move(codec));
  is_plain = false;
  first_offset = 0;
  whole_text.reset();
}

Input open_input(const Path& path, const Decoding& decoding) {
  Input input = open_file(path, decoding.watcher);
  add_stages(input, decoding);
  return input;
}

Input open_member(const Input& archive, const std::string& name, const Globs& globs,
                  const Decoding& decoding) {
  const std::size_t below_root = archive.name.size() + 2;
  for (std::size_t end = below_root; (end = name.find('/', end + 1)) != std::string::npos;) {
    if (const Omissions omission =
            globs.omit_directory({std::string_view(name).substr(0, end), below_root}))
      throw PassOver{omission};
  }
  const FileChoice choice = globs.choose_file({name, below_root}, archive.choice);
  if (!choice.may_hold_chosen) throw PassOver{choice.omission};
  Input input{.name = name,
              .is_named = false,
              .is_member = true,
              .depth = archive.depth + 1,
              .choice = choice,
              .source = source_from(std::bind_front(&Archive::read, archive.archive.get())),
              .file = archive.file,
              .is_plain = false};
  add_stages(input, decoding);
  return input;
}

Input open_encoded(const Path& path, const Decoding& decoding) {
  Input input = open_file(path, decoding.watcher);
  if (!decoding.raw) find_encoding(input, *unpack(input, decoding), decoding, true);
  if (decoding.skips_binaries && unit_size(input.encoding) == 1 && is_binary(add_head(input)))
    throw PassOver{};
  return input;
}

bool is_plainly_utf8(ByteSource& source) {
  bool is_ascii = true;
  std::string room(std::size_t{64} << 10, '\0');
  std::string text;
  while (const std::size_t size = source.read(room, Wait::yes).value()) {
    text.append(room, 0, size);
    is_ascii = is_ascii && occur::utf8::is_ascii(text);
    text.erase(0, occur::utf8::valid_prefix(text));
    if (!text.empty() && !occur::utf8::is_unfinished(text)) return false;
  }
  return text.empty() && !is_ascii;
}

}  // namespace cli
