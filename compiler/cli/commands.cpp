#include "compiler/cli/command.h"

namespace panelc::cli {

std::vector<Command> all_commands() {
  return {
      init_command(),        //
      check_command(),       //
      expand_command(),      //
      strings_command(),     //
      build_command(),       //
      preview_command(),     //
      serve_command(),       //
      inspect_command(),     //
      import_command(),      //
      lock_command(),        //
      package_command(),     //
      upload_command(),      //
      device_command(),      //
      simulate_command(),    //
      ports_command(),       //
      displays_command(),    //
      completion_command(),  //
      manual_command(),      //
  };
}

}  // namespace panelc::cli
