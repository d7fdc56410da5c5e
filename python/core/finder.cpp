// The searches of one text. Programs call them in tight loops, so they are bound directly, without
// a wrapper in Python.
#include "finder.hpp"

#include "results.hpp"
#include "slices.hpp"

namespace core {
namespace {

using namespace nb::literals;
using occur::Match;

std::optional<Match> first_in_bytes(const Finder& self, std::string_view text, std::size_t start) {
  if (text.size() <= start + short_text) return self.finder.find(text, start);
  std::optional<ReleasedGil> released;
  return first_in_windows(self.finder, start, text.size(),
                          [&](std::size_t /*begin*/, std::size_t end, std::size_t from) {
                            if (released) released->check_signals();
                            if (!released && end > from + short_text) released.emplace();
                            return self.finder.find(text.substr(0, end), from);
                          });
}

/// Searches a str beyond ASCII, and encodes only the windows that it looks at. Encoding the whole
/// str would make a loop of `find(text, start)` quadratic. The windows' margins count characters
/// here, which is enough, since each character has at least one byte.
std::optional<Match> first_in_wide_str(const Finder& self, nb::handle text, std::size_t start) {
  const auto part = [&](std::size_t begin, std::size_t end) {
    return checked(PyUnicode_Substring(text.ptr(), static_cast<Py_ssize_t>(begin),
                                       static_cast<Py_ssize_t>(end)));
  };
  const auto length = static_cast<std::size_t>(PyUnicode_GetLength(text.ptr()));
  return first_in_windows(
      self.finder, start, length, [&](std::size_t begin, std::size_t end, std::size_t from) {
        raise_signals();
        const View window(part(begin, end));
        std::optional<Match> match =
            first_in_bytes(self, window.bytes(), View(part(begin, from)).bytes().size());
        if (!match) return match;
        CharacterOffsets(self).convert(*match, window.bytes());
        return std::optional(Match{begin + match->start, begin + match->end, match->pattern});
      });
}

/// A negative start counts from the end, as in a slice.
std::size_t offset_of(Py_ssize_t start, Py_ssize_t length) {
  return static_cast<std::size_t>(start < 0 ? std::max<Py_ssize_t>(0, length + start) : start);
}

bool is_short_str(nb::handle text) {
  return static_cast<std::size_t>(PyUnicode_GetLength(text.ptr())) <= short_text;
}

std::optional<Match> first_match(const Finder& self, nb::handle text, Py_ssize_t start) {
  if (self.kind == Kind::str && kind_of(text) == Kind::str && (start != 0 || !is_short_str(text)) &&
      !is_ascii(text)) {
    return first_in_wide_str(self, text, offset_of(start, PyUnicode_GetLength(text.ptr())));
  }
  const View view(text, self.kind);
  std::optional<Match> match =
      first_in_bytes(self, view.bytes(), offset_of(start, std::ssize(view.bytes())));
  if (match && view.is_wide()) CharacterOffsets(self).convert(*match, view.bytes());
  return match;
}

bool contains(const Finder& self, nb::handle text) {
  if (kind_of(text) == Kind::str && is_short_str(text))
    return self.finder.contains(View(text, self.kind).bytes());
  return first_match(self, text, 0).has_value();
}

std::uint64_t count_matches(const Finder& self, nb::handle text) {
  const View view(text, self.kind);
  if (view.bytes().size() <= short_text) return self.finder.count(view.bytes());
  ReleasedGil released;
  return count_in_slices(released, self.finder, view.bytes());
}

nb::object all_matches(const Finder& self, nb::handle text) {
  const View view(text, self.kind);
  std::vector<Match> matches;
  CharacterOffsets characters(self);
  const auto convert = [&](std::size_t first) {
    if (!view.is_wide()) return;
    for (Match& match : std::span(matches).subspan(first)) characters.convert(match, view.bytes());
  };
  if (view.bytes().size() <= short_text) {
    matches = self.finder.find_all(view.bytes());
    convert(0);
  } else {
    ReleasedGil released;
    search_in_slices(released, self.finder, view.bytes(), [&](occur::Searcher& searcher) {
      const std::size_t earlier = matches.size();
      take_matches(searcher, matches);
      convert(earlier);
    });
  }
  return table_of(matches);
}

nb::bytes count_each(const Finder& self, nb::handle text) {
  const View view(text, self.kind);
  const auto tally = [&] {
    ReleasedGil released;
    return search_in_slices(released, self.finder, view.bytes(),
                            [](occur::Searcher& searcher) { searcher.tally(); });
  };
  return packed(tally().tallies());
}

/// Turns a byte offset into one that indexes the Python text.
std::optional<std::uint64_t> offset_in(const View& text, std::optional<std::size_t> start) {
  if (start && text.is_wide()) return occur::utf8::characters_in(text.bytes().substr(0, *start));
  return start;
}

std::optional<std::uint64_t> find_once(nb::handle text, nb::handle pattern, nb::handle ignore_case,
                                       nb::handle whole_words, nb::handle fold) {
  const View needle(pattern, Kind::either, "pattern");
  const Kind kind = kind_of(pattern);
  const occur::Options options{.ignore_case = PyObject_IsTrue(ignore_case.ptr()) == 1,
                               .whole_words = PyObject_IsTrue(whole_words.ptr()) == 1,
                               .fold = fold_of(fold)};
  if (!options.ignore_case && !options.whole_words && options.fold == occur::Fold::none &&
      (kind_of(text) != Kind::str || is_short_str(text))) {
    const View view(text, kind);
    if (view.bytes().size() <= short_text)
      return offset_in(view, occur::find(view.bytes(), needle.bytes()));
  }
  const auto match = first_match(Finder(std::array{needle.bytes()}, options, kind), text, 0);
  return match ? std::optional(match->start) : std::nullopt;
}

std::optional<std::uint64_t> rfind_once(nb::handle text, nb::handle pattern) {
  const View needle(pattern, Kind::either, "pattern");
  const View view(text, kind_of(pattern));
  if (view.bytes().size() <= short_text)
    return offset_in(view, occur::rfind(view.bytes(), needle.bytes()));
  const std::string frozen(needle.bytes());
  const std::size_t slice = slice_size(frozen.size());
  ReleasedGil released;
  for (std::size_t to = view.bytes().size(); to > 0; released.check_signals()) {
    const std::size_t from = to - std::min(to, slice);
    const auto last =
        occur::rfind(view.bytes().substr(from, to - from + frozen.size() - 1), frozen);
    if (last) return offset_in(view, from + *last);
    to = from;
  }
  return std::nullopt;
}

const Finder& core_of(nb::handle python_finder) {
  static const nb::handle name = PyUnicode_InternFromString("_core");
  return nb::cast<const Finder&>(nb::getattr(python_finder, name));
}

/// The base class of occur.Finder. It is a plain Python class with compiled methods, since pickles
/// of protocols 0 and 1 cannot make an object whose base class has a layout of its own.
nb::object make_finder_base() {
  nb::dict members;
  members["__module__"] = "occur._core";
  const nb::handle type(reinterpret_cast<PyObject*>(&PyType_Type));
  nb::object base = type("FinderBase", nb::make_tuple(), members);
  const auto define = [&](const char* name, auto method, const char* doc,
                          const auto&... arguments) {
    nb::cpp_function_def(method, nb::scope(base), nb::name(name), nb::is_method(), "text"_a.none(),
                         arguments..., doc);
  };
  define(
      "contains", [](nb::handle self, nb::handle text) { return contains(core_of(self), text); },
      "Whether the text has a match.");
  define(
      "find",
      [](nb::handle self, nb::handle text, Py_ssize_t start) {
        const std::optional<Match> match = first_match(core_of(self), text, start);
        return match ? match_object(*match) : nb::none();
      },
      "The first `Match` that starts at or after `start`, or None.\n\n"
      "A negative `start` counts from the end, as in a slice.",
      "start"_a = 0);
  define(
      "find_all", [](nb::handle self, nb::handle text) { return all_matches(core_of(self), text); },
      "All matches as a `MatchList`, in the order that the mode gives them.");
  define(
      "count", [](nb::handle self, nb::handle text) { return count_matches(core_of(self), text); },
      "How many matches the text has.");
  return base;
}

}  // namespace

occur::Fold fold_of(nb::handle names) {
  if (names.is_none()) return occur::Fold::none;
  if (kind_of(names) != Kind::str)
    throw nb::type_error("fold must be a str, such as 'case,accents' or 'all', or None");
  const View view(names);
  return view.bytes().empty() ? occur::Fold::none : occur::fold_named(view.bytes());
}

Finder::Finder(std::span<const std::string_view> patterns, occur::Options options, Kind of_kind)
    : finder(patterns.size() == 1 && patterns[0].size() <= short_text
                 ? occur::Finder(patterns[0], options)
                 : without_gil([&] { return occur::Finder::any_of(patterns, options); })),
      kind(of_kind) {
  if (kind != Kind::str || options.fold != occur::Fold::none) return;
  pattern_characters.reserve(patterns.size());
  for (const std::string_view pattern : patterns)
    pattern_characters.push_back(occur::utf8::characters_in(pattern));
}

void bind_finder(nb::module_& module) {
  nb::class_<Finder>(module, "Finder")
      .def("__init__", [](Finder* self, const nb::list& patterns, occur::Options options,
                          Kind kind) { new (self) Finder(views_of(patterns), options, kind); })
      .def("count_each", count_each, "text"_a.none());
  module.attr("FinderBase") = make_finder_base();
  module.def("find", find_once, "text"_a.none(), "pattern"_a.none(), nb::kw_only(),
             "ignore_case"_a.none() = false, "whole_words"_a.none() = false, "fold"_a = nb::none(),
             "The start of the first occurrence, or None. See `Finder` for texts and options.");
  module.def("rfind", rfind_once, "text"_a.none(), "pattern"_a.none(),
             "The start of the last occurrence, or None.");
}

}  // namespace core
