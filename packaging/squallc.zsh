#compdef squallc
# Completion of squallc for zsh. The options and their values come from --help.

local line name value action text
local -a specifications commands help=($words[1]) match mbegin mend
[[ $words[2] == run ]] && help+=(run)
text=$($help --help)

# An option's description may be on the next line.
for line in ${(f)${text//$'\n'          / }}; do
    if [[ $line =~ '^(Usage:|      ) squallc ([a-z]+)' ]]; then
        commands+=($match[2])
    elif [[ $line =~ '^ +((-[a-z], )?-[-a-zA-Z]+)(( [^ ]+)*)  +(.*)' ]]; then
        local names=$match[1] description=${match[5]//[][]/}
        value=${match[3]# }
        action=
        if [[ $line =~ '[a-z]+(\|[a-z]+)+' ]]; then
            action="(${MATCH//|/ })"
        elif [[ $value == *FILE ]]; then
            action=_files
        fi
        for name in ${(s:, :)names}; do
            specifications+=("*${name}[$description]${value:+:${value//:/\\:}:$action}")
        done
    fi
done

_arguments -S $specifications '*:file:_files'
((CURRENT == 2)) && compadd -a commands
