# shellcheck shell=bash
# Completion for panelsim. It asks the program, so it also serves one built around your own RTL:
#   complete -F _panelsim ./my_sim

# Bash breaks words at = and :, but our arguments hold them.
_panelsim_words() {
    local line=${COMP_LINE:0:COMP_POINT}
    read -ra words <<<"$line"
    [[ $line != *[[:space:]] ]] || words+=("")
}

_panelsim_keys() {
    local i request=()
    for ((i = 2; i < ${#words[@]} - 1; ++i)); do
        case ${words[i]} in
            --panel) request=(--panel "${words[i + 1]}") ;;
            --panel=*) request=("${words[i]}") ;;
            *.toml) ((${#request[@]})) || request=("${words[i]}") ;;
        esac
    done
    if ((${#request[@]})); then
        "$program" settings "${request[@]}"
    else
        "$program" settings --panel b116xw03
        "$program" settings --panel b156han07
    fi 2>/dev/null | awk '!seen[$1]++ { print $1 "=" }'
}

_panelsim() {
    local words choices="" program=${1/#\~/$HOME}
    _panelsim_words
    local word=${words[-1]} option=${words[-2]} command=${words[1]}
    if [[ $word == --*=* ]]; then
        option=${word%%=*} word=${word#*=}
    fi

    if ((${#words[@]} == 2)) || [[ $command == help ]]; then
        choices="$("$program" --help 2>/dev/null | awk '/^  [a-z]/ { print $1 }') --help --version"
    elif [[ $option == --panel || ($option == show && $word != -*) ]]; then
        choices=$("$program" list 2>/dev/null | awk 'NR > 1 { print $1 }')
    elif [[ $option == --set || $option == --vary ]]; then
        [[ $word == *=* ]] || choices=$(_panelsim_keys)
    elif [[ $word == -* ]]; then
        choices=$("$program" "$command" --help 2>/dev/null | grep -oE '^  (-. \[ )?--[a-z-]+' | grep -oE -- '--.*')
    elif [[ $option == --* ]]; then
        choices=$("$program" "$command" --help 2>/dev/null |
            awk -v option="$option" '$1 == option && $2 ~ /^[a-z]+\|/ { gsub(/\|/, " ", $2); print $2 }')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
    # With nothing to offer, bash falls back on file names. compopt works only while it is completing.
    if ((${#COMPREPLY[@]} == 0)); then
        compopt -o default 2>/dev/null
    elif [[ ${COMPREPLY[0]} == *= ]]; then
        compopt -o nospace 2>/dev/null
    fi
    return 0
}

complete -F _panelsim panelsim
