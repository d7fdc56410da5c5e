#pragma once

namespace cli {

/// From now on, a signal that ends the process first removes its temporary files.
/// Call it before any thread starts.
void tidy_up_on_interrupt();

}  // namespace cli
