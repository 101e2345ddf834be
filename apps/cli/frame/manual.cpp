#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <vorotide/apps/cli/frame/manual.hpp>

namespace vorotide::cli {
namespace {

std::string roff_text(std::string_view text) {
  std::string out;
  for (const char c : text) {
    if (c == '.' && (out.empty() || out.back() == '\n')) out += "\\&";
    out += c == '\\' ? "\\e" : c == '-' ? "\\-" : c == '\'' ? "\\(aq" : std::string(1, c);
  }
  return out;
}

std::string roff_section(const Manual::Section& section) {
  std::string out = fmt::format(".SH VOROTIDE {0}\n\\fBvorotide {0}\\fR [\\fIOPTIONS\\fR]",
                                roff_text(section.command));
  std::vector<std::string> groups = {"Arguments"};
  for (const Manual::Argument& argument : section.arguments) {
    if (argument.names.empty()) {
      const std::string name = fmt::format("\\fI{}\\fR", roff_text(argument.values));
      out += argument.is_required ? " " + name : " [" + name + "]";
    }
    if (!std::ranges::contains(groups, argument.group)) groups.push_back(argument.group);
  }
  out += fmt::format("\n.PP\n{}.\n", roff_text(section.summary));
  for (const std::string& group : groups) {
    std::string entries;
    for (const Manual::Argument& argument : section.arguments) {
      if (argument.group != group) continue;
      const std::string names = fmt::format("{}", fmt::join(argument.names, ", "));
      entries += fmt::format(".TP\n\\fB{}\\fR{}\\fI{}\\fR\n{}\n", roff_text(names),
                             names.empty() ? "" : " ", roff_text(argument.values),
                             roff_text(argument.help));
    }
    if (!entries.empty()) out += fmt::format(".SS {}\n{}", roff_text(group), entries);
  }
  if (!section.footer.empty()) out += fmt::format(".PP\n.nf\n{}\n.fi\n", roff_text(section.footer));
  return out;
}

/// Escapes text for use between single quotes, within a field of a zsh specification.
std::string zsh_text(std::string_view text) {
  std::string out;
  for (const char c : text) {
    if (c == '[' || c == ']' || c == ':' || c == '\\') out += '\\';
    out += c == '\'' ? "'\\''" : std::string(1, c);
  }
  return out;
}

bool takes_file(const Manual::Argument& argument) { return argument.values == "FILE"; }

}  // namespace

std::string man_page(const Manual& manual) {
  std::string out = fmt::format(R"(.TH VOROTIDE 1 "" "vorotide {}" "User Commands"
.nh
.ad l
.SH NAME
vorotide \- {}
.SH SYNOPSIS
\fBvorotide\fR \fICOMMAND\fR [\fIOPTIONS\fR] \fIARGUMENTS\fR
.br
\fBvorotide\fR \fB\-\-help\fR | \fB\-\-version\fR | \fB\-\-manual\fR | \fB\-\-completion\fR \fISHELL\fR
.SH COMMANDS
)",
                                VOROTIDE_VERSION, roff_text(manual.summary));
  for (const Manual::Section& section : manual.sections) {
    out += fmt::format(".TP 12\n.B {}\n{}\n", section.command, roff_text(section.summary));
  }
  for (const Manual::Section& section : manual.sections) out += roff_section(section);
  return out + R"(.SH EXIT STATUS
0 when done, 1 for bad input or a failed write, 2 for bad usage,
and 3 when \fBmesh\fR has written a mesh with bad cells.
Messages and progress go to standard error.
.SH SEE ALSO
The manual is installed in \fIshare/doc/vorotide\fR.
)";
}

std::string bash_completion(const Manual& manual) {
  std::string commands;
  std::string options;
  std::string values;
  for (const Manual::Section& section : manual.sections) {
    commands += section.command + " ";
    std::string names;
    for (const Manual::Argument& argument : section.arguments) {
      for (const std::string& name : argument.names) {
        names += name + " ";
        if (argument.values.empty() || takes_file(argument)) continue;
        values += fmt::format("      '{} {}') words='{}'; compopt +o default 2>/dev/null ;;\n",
                              section.command, name, argument.choices);
      }
    }
    options += fmt::format("      {}) words='{}' ;;\n", section.command, names);
  }
  return fmt::format(R"script(# Completion of vorotide for bash.
_vorotide() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  if ((COMP_CWORD == 1)); then
    words='{}--help --version --manual --completion'
  elif [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  else
    case "${{COMP_WORDS[1]}} ${{COMP_WORDS[COMP_CWORD - 1]}}" in
      '--completion --completion') words='bash zsh' ;;
{}    esac
  fi
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}}
complete -o default -F _vorotide vorotide
)script",
                     commands, options, values);
}

std::string zsh_completion(const Manual& manual) {
  std::string commands;
  std::string cases;
  for (const Manual::Section& section : manual.sections) {
    commands += fmt::format("    '{}:{}'\n", section.command, zsh_text(section.summary));
    cases += fmt::format("  {})\n    _arguments", section.command);
    for (const Manual::Argument& argument : section.arguments) {
      const std::string action = takes_file(argument)       ? "_files"
                                 : argument.choices.empty() ? " "
                                                            : "(" + argument.choices + ")";
      const std::string value =
          argument.values.empty() ? "" : fmt::format(":{}:{}", zsh_text(argument.values), action);
      for (const std::string& name : argument.names) {
        cases += fmt::format(" \\\n      '*{}[{}]{}'", name, zsh_text(argument.help), value);
      }
    }
    cases += " '*:file:_files' ;;\n";
  }
  return fmt::format(R"script(#compdef vorotide
if ((CURRENT == 2)); then
  local -a subcommands=(
{}  )
  _describe command subcommands
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)script",
                     commands, cases);
}

}  // namespace vorotide::cli
