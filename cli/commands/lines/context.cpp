#include "commands/lines/context.hpp"

#include "failure.hpp"
#include "newlines.hpp"

namespace cli {

void ContextLines::print(std::span<const LineRange> selected, LinePrinter& printer) {
  done_ = 0;
  for (const LineRange& line : selected) {
    print_after(line.begin, printer);
    hold(line.begin, printer);
    for (const HeldLine& held : held_)
      print_line({held.text, held.number, held.offset}, Role::context, printer);
    held_.clear();
    held_size_ = 0;
    print_line(printer.locate(line), Role::selected, printer);
    done_ = line.end;
    after_left_ = after_;
  }
  print_after(printer.block().text.size(), printer);
  printer.flush();
  hold(printer.block().text.size(), printer);
}

void ContextLines::print_line(const LocatedLine& line, Role role, LinePrinter& printer) {
  if (printed_to_ ? *printed_to_ != line.offset : follows_a_group_()) printer.print_separator();
  printer.print(line, role);
  printed_to_ = line.offset + line.text.size();
}

void ContextLines::print_after(std::size_t end, LinePrinter& printer) {
  for (; after_left_ > 0 && done_ < end; --after_left_) {
    const LineRange line{done_, line_end(printer.block().text, done_, printer.line_end())};
    print_line(printer.locate(line), Role::context, printer);
    done_ = line.end;
  }
}

void ContextLines::hold(std::size_t end, LinePrinter& printer) {
  const std::string_view text = printer.block().text;
  std::size_t begin = end;
  for (std::uint64_t lines = 0; lines < before_ && begin > done_; ++lines)
    begin = line_start(text, done_, begin - 1, printer.line_end());
  while (begin < end) {
    if (held_.size() == before_) {
      held_size_ -= sizeof(HeldLine) + held_.front().text.size();
      held_.pop_front();
    }
    const LocatedLine line = printer.locate({begin, line_end(text, begin, printer.line_end())});
    held_size_ += sizeof(HeldLine) + line.text.size();
    if (held_size_ > most_held) {
      throw Failure("the lines held for -B pass the limit of {} MiB", most_held >> 20);
    }
    held_.push_back({std::string(line.text), line.number, line.offset});
    begin += line.text.size();
  }
}

}  // namespace cli
