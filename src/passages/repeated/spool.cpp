#include "passages/repeated/spool.hpp"

#include <algorithm>
#include <cassert>
#include <random>
#include <system_error>
#include <utility>

#include "platform/system.hpp"

namespace occur::passages {

Scratch::~Scratch() { platform::close(file_); }

bool Scratch::take_memory(std::size_t size) {
  const auto wanted = static_cast<std::int64_t>(size);
  if (free_memory_.fetch_sub(wanted) >= wanted) return true;
  give_back(size);
  return false;
}

void Scratch::naming_the_place(const auto& work) const {
  try {
    work();
  } catch (const std::system_error& error) {
    const std::string place =
        directory_.empty() ? "the temporary directory, which TMPDIR names" : directory_.string();
    throw std::system_error(error.code(), "cannot keep a scratch file in " + place);
  }
}

void Scratch::open_file() {
  constexpr unsigned only_the_owner = 0600;
  if (directory_.empty()) directory_ = std::filesystem::temp_directory_path();
  file_ = platform::create_unnamed(directory_, only_the_owner);
  while (file_ < 0) {
    const auto name = directory_ / (".occur-scratch-" + std::to_string(std::random_device()()));
    file_ = platform::create(name, only_the_owner);
    if (file_ >= 0) std::filesystem::remove(name);
  }
}

std::uint64_t Scratch::write(std::string_view bytes) {
  std::uint64_t offset = 0;
  naming_the_place([&] {
    {
      const std::scoped_lock lock(mutex_);
      if (file_ < 0) open_file();
      std::vector<std::uint64_t>& free = free_offsets_[bytes.size()];
      if (free.empty()) free.push_back(std::exchange(file_size_, file_size_ + bytes.size()));
      offset = free.back();
      free.pop_back();
    }
    platform::write_at(file_, offset, bytes);
  });
  return offset;
}

void Scratch::read(std::uint64_t offset, std::span<char> into) const {
  naming_the_place([&] { platform::read_at(file_, offset, into); });
}

void Scratch::release(std::uint64_t offset, std::size_t size) {
  const std::scoped_lock lock(mutex_);
  free_offsets_[size].push_back(offset);
}

void Spool::append(std::string_view bytes) {
  while (!bytes.empty()) {
    if (!open_page_) open_page_.reset(new char[page_size_]);
    const std::size_t taken = bytes.copy(&open_page_[open_size_], page_size_ - open_size_);
    bytes.remove_prefix(taken);
    size_ += taken;
    open_size_ += taken;
    if (open_size_ < page_size_) return;
    Page& page = full_pages_.emplace_back();
    open_size_ = 0;
    if (scratch_.take_memory(page_size_)) {
      page.bytes = std::move(open_page_);
    } else {
      page.offset = scratch_.write({open_page_.get(), page_size_});
    }
  }
}

void Spool::clear() {
  for (const Page& page : std::exchange(full_pages_, {})) {
    page.bytes ? scratch_.give_back(page_size_) : scratch_.release(page.offset, page_size_);
  }
  open_page_.reset();
  size_ = open_size_ = 0;
}

void Spool::read(std::uint64_t offset, std::span<char> into) const {
  assert(offset + into.size() <= size_);
  while (!into.empty()) {
    const auto number = static_cast<std::size_t>(offset / page_size_);
    const auto skipped = static_cast<std::size_t>(offset % page_size_);
    const std::span part = into.first(std::min(into.size(), page_size_ - skipped));
    const auto& page = number < full_pages_.size() ? full_pages_[number].bytes : open_page_;
    if (page) {
      std::copy_n(&page[skipped], part.size(), part.data());
    } else {
      scratch_.read(full_pages_[number].offset + skipped, part);
    }
    offset += part.size();
    into = into.subspan(part.size());
  }
}

/// The buffer begins at the edge of a block, so that reading backward is as cheap as reading
/// forward.
void SpoolReader::load(std::uint64_t offset, std::size_t size) {
  begin_ = offset - offset % block_size_;
  const std::uint64_t end = std::min(spool_.size(), begin_ + block_size_ + 2 * size);
  buffer_.resize(static_cast<std::size_t>(end - begin_));
  spool_.read(begin_, buffer_);
}

}  // namespace occur::passages
