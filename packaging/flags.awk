# Fills in a man page or a settings file from a program's --help, which its settings table prints.
#   awk -v version=VERSION -f flags.awk HELP TEMPLATE
# In the template, these lines are replaced:
#   @OPTIONS@            each flag, as roff
#   @LIST Heading:@      that part of the help, as roff
#   @SET name value@     the setting, with this value
#   @SETTINGS name...@   each setting not yet given, as a comment; the names are left out

function read_flag(line,    name) {
	match(line, /^  --[^ ]+/)
	name = substr(line, 5, RLENGTH - 4)
	line = substr(line, RLENGTH + 2)
	match(line, /^[^ ]*/)
	names[++count] = name
	value[name] = substr(line, 1, RLENGTH)
	line = substr(line, RLENGTH + 1)
	sub(/^ +/, "", line)
	if (match(line, / \(default [^ ]+\)$/)) {
		initial[name] = substr(line, RSTART + 10, RLENGTH - 11)
		line = substr(line, 1, RSTART - 1)
	}
	help[name] = toupper(substr(line, 1, 1)) substr(line, 2) "."
}

function roff(text) {
	gsub(/-/, "\\-", text)
	return "\\&" text
}

function print_option(name) {
	print ".TP\n\\fB" roff("--" name) "\\fR" (value[name] ? " \\fI" roff(value[name]) "\\fR" : "")
	print roff(help[name] (name in initial ? " The default is " initial[name] "." : ""))
}

# A row is a name, two spaces or more, and its meaning. Settings start with a comma.
function list_row(line,    term) {
	sub(/^ +/, "", line)
	term = line
	sub(/ .*/, "", term)
	sub(/^[^ ]+ +/, "", line)
	if (term ~ /^,/)
		return ".RS\n.TP\n\\fB" roff(term) "\\fR\n" roff(line) "\n.RE\n"
	return ".TP\n\\fB" roff(term) "\\fR\n" roff(line) "\n"
}

function print_setting(name, prefix, text) {
	if (!(name in help)) {
		print FILENAME ": there is no setting " name > "/dev/stderr"
		exit 1
	}
	print "\n# " help[name] "\n" prefix name " = " text
	given[name]
}

NR == FNR {
	if (/^  --/)
		read_flag($0)
	else if (/^  /)
		lists[heading] = lists[heading] list_row($0)
	else
		heading = $0
	next
}

!/^@.*@$/ {
	gsub(/@VERSION@/, version)
	print
	next
}

{ gsub(/@/, "") }

$1 == "OPTIONS" {
	for (i = 1; i <= count; i++)
		print_option(names[i])
}

$1 == "LIST" { printf "%s", lists[$2] }

$1 == "SET" { print_setting($2, "", $3) }

$1 == "SETTINGS" {
	for (i = 2; i <= NF; i++)
		given[$i]
	for (i = 1; i <= count; i++)
		if (!((name = names[i]) in given))
			print_setting(name, "#", name in initial ? initial[name] : value[name] ? value[name] : "no")
}
