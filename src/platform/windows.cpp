#ifdef _WIN32
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <aclapi.h>
#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <algorithm>
#include <limits>
#include <memory>
#include <system_error>

#include "platform/system.hpp"

namespace occur::platform {
namespace {

/// A file can be renamed while it is open only if every user has allowed that.
constexpr DWORD share_all = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

[[noreturn]] void fail(const char* what, DWORD cause = ::GetLastError()) {
  throw std::system_error(static_cast<int>(cause), std::system_category(), what);
}

HANDLE handle_of(int file) { return reinterpret_cast<HANDLE>(::_get_osfhandle(file)); }

struct CloseIt {
  void operator()(HANDLE handle) const { ::CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, CloseIt>;

struct FreeIt {
  void operator()(void* memory) const { ::LocalFree(memory); }
};

/// `call` is ReadFile or WriteFile.
std::size_t transfer(const char* what, auto call, int file, std::uint64_t offset, auto bytes) {
  OVERLAPPED position{};
  position.Offset = static_cast<DWORD>(offset);
  position.OffsetHigh = static_cast<DWORD>(offset >> 32);
  const auto size = static_cast<DWORD>(std::min<std::size_t>(bytes.size(), 1 << 30));
  DWORD moved = 0;
  if (!call(handle_of(file), bytes.data(), size, &moved, &position)) fail(what);
  if (moved == 0) fail(what, ERROR_HANDLE_EOF);
  return moved;
}

}  // namespace

int create_unnamed(const path& /*directory*/, unsigned /*mode*/) { return -1; }

bool give_name(int /*unnamed*/, const path& /*name*/) {
  fail("cannot name it", ERROR_NOT_SUPPORTED);
}

/// The file inherits its directory's access control list.
int create(const path& name, unsigned /*mode*/) {
  const HANDLE handle =
      ::CreateFileW(name.c_str(), GENERIC_READ | GENERIC_WRITE | WRITE_DAC, share_all, nullptr,
                    CREATE_NEW, FILE_ATTRIBUTE_NORMAL, nullptr);
  if (handle == INVALID_HANDLE_VALUE) {
    if (::GetLastError() == ERROR_FILE_EXISTS) return -1;
    fail("cannot make a file in its directory");
  }
  const int file = ::_open_osfhandle(reinterpret_cast<std::intptr_t>(handle), _O_NOINHERIT);
  if (file >= 0) return file;
  ::CloseHandle(handle);
  ::DeleteFileW(name.c_str());
  fail("cannot make a file in its directory", ERROR_TOO_MANY_OPEN_FILES);
}

void close(int file) noexcept {
  if (file >= 0) ::_close(file);
}

std::size_t read_some(int file, std::uint64_t offset, std::span<char> into) {
  return transfer("cannot read back", ::ReadFile, file, offset, into);
}

std::size_t write_some(int file, std::uint64_t offset, std::string_view bytes) {
  return transfer("cannot write", ::WriteFile, file, offset, bytes);
}

void sync(int file) {
  if (!::FlushFileBuffers(handle_of(file))) fail("cannot write");
}

void replace(const path& from, const path& to) {
  if (!::MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))
    fail("cannot put the new file in its place");
}

void sync_directory(const path& /*directory*/) noexcept {}

void copy_metadata(const path& from, int to) {
  constexpr const char* failure = "cannot keep its access control list";
  PACL list = nullptr;
  PSECURITY_DESCRIPTOR security = nullptr;
  DWORD cause = ::GetNamedSecurityInfoW(from.c_str(), SE_FILE_OBJECT, DACL_SECURITY_INFORMATION,
                                        nullptr, nullptr, &list, nullptr, &security);
  if (cause == ERROR_FILE_NOT_FOUND || cause == ERROR_NOT_SUPPORTED) return;
  if (cause != ERROR_SUCCESS) fail(failure, cause);
  const std::unique_ptr<void, FreeIt> owner(security);
  SECURITY_DESCRIPTOR_CONTROL control = 0;
  DWORD revision = 0;
  if (!::GetSecurityDescriptorControl(security, &control, &revision)) fail(failure);
  // A list that was kept from inheriting must not gain the directory's entries.
  const SECURITY_INFORMATION inheritance = (control & SE_DACL_PROTECTED) != 0
                                               ? PROTECTED_DACL_SECURITY_INFORMATION
                                               : UNPROTECTED_DACL_SECURITY_INFORMATION;
  cause = ::SetSecurityInfo(handle_of(to), SE_FILE_OBJECT, DACL_SECURITY_INFORMATION | inheritance,
                            nullptr, nullptr, list, nullptr);
  if (cause != ERROR_SUCCESS) fail(failure, cause);
}

std::string_view map(const path& name) {
  if (std::filesystem::is_directory(name)) return {};
  const HANDLE opened = ::CreateFileW(name.c_str(), GENERIC_READ, share_all, nullptr, OPEN_EXISTING,
                                      FILE_ATTRIBUTE_NORMAL, nullptr);
  if (opened == INVALID_HANDLE_VALUE) fail("cannot open the index");
  const Handle file(opened);
  LARGE_INTEGER size{};
  if (!::GetFileSizeEx(opened, &size) || size.QuadPart == 0) return {};
  if (size.QuadPart > std::numeric_limits<std::ptrdiff_t>::max()) throw_too_large_to_map();
  const Handle mapping(::CreateFileMappingW(opened, nullptr, PAGE_READONLY, 0, 0, nullptr));
  const void* const first =
      mapping ? ::MapViewOfFile(mapping.get(), FILE_MAP_READ, 0, 0, 0) : nullptr;
  if (first == nullptr && sizeof(void*) < 8 && ::GetLastError() == ERROR_NOT_ENOUGH_MEMORY)
    throw_too_large_to_map();
  if (first == nullptr) fail("cannot map the index");
  return {static_cast<const char*>(first), static_cast<std::size_t>(size.QuadPart)};
}

void unmap(std::string_view bytes) noexcept {
  if (!bytes.empty()) ::UnmapViewOfFile(bytes.data());
}

std::uint32_t generation() noexcept { return 1; }

void prefer_large_pages(std::span<std::byte> /*memory*/) noexcept {}

}  // namespace occur::platform
#endif
