# Completion of squallc for bash. The options and their values come from --help.
# shellcheck shell=bash

_squallc() {
    local word=$2 before=$3 help value words
    if [[ $before == = ]]; then
        before=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    if [[ ${COMP_WORDS[1]} == run ]]; then
        help=$("$1" run --help)
    else
        help=$("$1" --help)
    fi
    if [[ $before =~ ^-[-[:alpha:]]+$ ]]; then
        value=$(grep -E -m 1 -- "^ +(-[a-z], )?$before(, --[a-z]+)? [^ ]" <<<"$help")
    fi
    if [[ $value =~ [a-z]+(\|[a-z]+)+ ]]; then
        words=${BASH_REMATCH[0]//|/ }
    elif [[ -z $value && $word == -* ]]; then
        words=$(grep -oE -- '^ +(-[a-z], )?-[-[:alpha:]]+' <<<"$help" | tr -d ,)
    elif ((COMP_CWORD == 1)); then
        words="$(sed -nE 's/^(Usage:| {6}) squallc ([a-z]+).*/\2/p' <<<"$help")"
        mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word" || :; compgen -f -- "$word")
        return
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -o filenames -F _squallc squallc
