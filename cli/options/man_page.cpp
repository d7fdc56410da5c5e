#include <occur/replacer.hpp>
#include <occur/version.hpp>

#include "common/utf8.hpp"
#include "options/help.hpp"

namespace cli {
namespace {

std::string roff(std::string_view text) {
  static const occur::Replacer escapes({{"\\", R"(\e)"}, {"-", R"(\-)"}, {"'", R"(\(aq)"}});
  const std::string escaped = escapes.replace(text);
  std::string out = R"(\&)";
  // troff reads ASCII, and has an escape for any other character.
  for (std::string_view rest = escaped; !rest.empty();) {
    const auto [code, size] = occur::utf8::first_character(rest);
    out += size == 1 ? std::string(1, rest[0]) : fmt::format(R"(\[u{:04X}])", std::uint32_t{code});
    rest.remove_prefix(size);
  }
  return out;
}

std::string subsection(const CommandEntry& entry) {
  const Manual manual = entry.make()->manual();
  std::string out = fmt::format(".SS occur {} [OPTIONS] {}\n{}\n", entry.name, roff(entry.operands),
                                roff(manual.description));
  for (std::string_view heading; const Flag& flag : entry.listed_flags()) {
    if (flag.section != heading) out += fmt::format(".PP\n{}:\n", roff(heading = flag.section));
    const std::string letter = flag.letter == 0 ? "" : fmt::format(R"(\fB\-{}\fR, )", flag.letter);
    out += fmt::format(".TP\n{}\\fB{}\\fR\n{}\n", letter, roff(long_form(flag)), roff(flag.help));
  }
  out += ".PP\nExamples:\n";
  for (const Example& example : manual.examples)
    out += fmt::format(".TP 4\n\\fB{}\\fR\n{}\n", roff(example.command), roff(example.effect));
  return out;
}

}  // namespace

std::string man_page(std::span<const CommandEntry> commands) {
  std::string out = fmt::format(
      ".TH OCCUR 1 \"\" \"occur {}\"\n.nh\n.ad l\n.SH NAME\noccur \\- {}\n.SH SYNOPSIS\n",
      occur::version(), tagline);
  for (const CommandEntry& entry : commands)
    out += fmt::format(".TP 4\n\\fBoccur {}\\fR {}\n{}\n", entry.name, roff(entry.operands),
                       roff(entry.summary));
  out += ".SH COMMANDS\n";
  for (const CommandEntry& entry : commands) out += subsection(entry);
  return out +
         ".SH ENVIRONMENT\n"
         ".TP\n.B OCCUR_ISA\nCaps the instruction set: avx512, avx2, sse2, neon or portable.\n"
         ".TP\n.B NO_COLOR\nTurns colours off, unless they are asked for.\n"
         ".SH SEE ALSO\n.BR grep (1),\n.BR iconv (1),\nand the pages in\n.IR share/doc/occur .\n";
}

}  // namespace cli
