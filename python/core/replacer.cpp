#include "finder.hpp"
#include "slices.hpp"

namespace core {
namespace {

using namespace nb::literals;

Replacer replacing(const nb::list& olds, const nb::list& news, occur::Options options, Kind kind) {
  std::vector<std::pair<std::string_view, std::string_view>> pairs;
  std::ranges::transform(views_of(olds), views_of(news), std::back_inserter(pairs),
                         [](auto a, auto b) { return std::pair(a, b); });
  return {without_gil([&] { return occur::Replacer(pairs, options); }), kind};
}

Replacer masking(const nb::list& secrets, const nb::bytes& mask, occur::Options options,
                 Kind kind) {
  const std::vector<std::string_view> views = views_of(secrets);
  const View view(mask);
  return {without_gil([&] { return occur::Replacer::masking(views, view.bytes(), options); }),
          kind};
}

nb::object replace(const Replacer& self, nb::handle text) {
  const View view(text, self.kind);
  if (view.bytes().size() <= short_text)
    return text_of(self.replacer.replace(view.bytes()), kind_of(text));
  std::string result;
  {
    ReleasedGil released;
    replace_in_slices(released, self.replacer, view.bytes(), result);
  }
  return text_of(result, kind_of(text));
}

/// Its calls return bytes even for a str, since a piece may end within a character. The Python
/// class decodes them.
class ReplaceStream {
 public:
  explicit ReplaceStream(const Replacer& of)
      : kind_(of.kind), margin_(of.replacer.finder().margin()), stream_(of.replacer.stream()) {}

  nb::bytes feed(nb::handle chunk) {
    return gather([&](const occur::OnPiece& keep) {
      const View view(chunk, kind_, "chunk");
      kind_ = kind_of(chunk);
      feed_in_slices(margin_, view.bytes(),
                     [&](std::string_view slice) { stream_.feed(slice, keep); });
    });
  }
  nb::bytes flush() {
    return gather([&](const occur::OnPiece& keep) { stream_.flush(keep); });
  }
  nb::bytes finish() {
    return gather([&](const occur::OnPiece& keep) { stream_.finish(keep); });
  }
  [[nodiscard]] bool is_of_str() const { return kind_ == Kind::str; }

 private:
  nb::bytes gather(const std::function<void(const occur::OnPiece&)>& work) {
    const ExclusiveUse use(busy_);
    std::string result;
    work([&](std::string_view piece) { result += piece; });
    return bytes_of(result);
  }

  Kind kind_;
  std::size_t margin_;
  occur::ReplaceStream stream_;
  bool busy_ = false;
};

}  // namespace

void bind_replacer(nb::module_& module) {
  nb::class_<Replacer>(module, "Replacer")
      .def_static("replacing", replacing)
      .def_static("masking", masking)
      .def("replace", replace, "text"_a.none());
  nb::class_<ReplaceStream>(module, "ReplaceStream")
      .def(nb::init<const Replacer&>())
      .def("feed", &ReplaceStream::feed, "chunk"_a.none())
      .def("flush", &ReplaceStream::flush)
      .def("finish", &ReplaceStream::finish)
      .def("is_of_str", &ReplaceStream::is_of_str);
}

}  // namespace core
