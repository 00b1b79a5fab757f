# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash
# Bash completion for flowpaint. Looks, filters, settings and options come from the command itself.

_flowpaint_filters() {
    "$1" --list 2>/dev/null | cut -d ' ' -f 1
}

_flowpaint_looks() {
    "$1" --list-looks 2>/dev/null | cut -f 1
}

# Completes the last word of a quoted recipe: a look, a setting or preset of its last step, or a
# filter.
_flowpaint_recipe() {
    local command=$1 recipe=$2 step='' word words
    local last=${recipe##* }
    local head=${recipe%"$last"}

    read -ra words <<<"$head"
    for word in "${words[@]}"; do
        [[ $word == *=* && $word != look=* ]] || step=$word
    done
    {
        if [[ $last == look=* ]]; then
            _flowpaint_looks "$command" | sed 's/^/look=/'
        else
            echo look=
        fi
        _flowpaint_filters "$command"
        [[ -z $step ]] || "$command" --describe "$step" 2>/dev/null |
            sed -n -e 's/^  \(preset=.*\)/\1/p;t' -e 's/^  \([a-z0-9-]*=\).*/\1/p'
    } | while read -r word; do
        [[ $word != "$last"* ]] || printf '%s\n' "$head$word"
    done
}

_flowpaint() {
    local command=$1 current=$2 previous=$3 has_recipe='' choices i
    local takes_value='^(=|-o|--(output|format|quality|detail-map|flow-guide|texture|steady))$'

    # Bash splits --format=png and look=comic into three words.
    [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
    for ((i = 1; i < COMP_CWORD; i++)); do
        [[ ${COMP_WORDS[i]} == [-=]* || ${COMP_WORDS[i - 1]} =~ $takes_value ]] || has_recipe=yes
    done

    COMPREPLY=()
    case $previous in
    -o | --output | --detail-map | --flow-guide | --texture) return ;;
    look) choices=$(_flowpaint_looks "$command") ;;
    --describe) choices="look= $(_flowpaint_filters "$command")" ;;
    --format) choices='avif bmp exr gif heic jp2 jpg jxl mkv mov mp4 png psd tif webm webp xcf' ;;
    --quality) choices='75 85 90 95 100' ;;
    --steady) choices='0 3 5 8 10' ;;
    *)
        if [[ $current == -* ]]; then
            choices=$("$command" --help 2>/dev/null | grep -o -e '^ *\(-., \)\?--[a-z-]*' | grep -o -e '--.*')
        elif [[ -z $has_recipe ]]; then
            mapfile -t COMPREPLY < <(_flowpaint_recipe "$command" "$current")
        fi
        ;;
    esac
    [[ -z ${choices-} ]] || mapfile -t COMPREPLY < <(compgen -W "$choices" -- "${current#=}")
    # A value is still to come.
    [[ ${COMPREPLY[*]} != *= ]] || compopt -o nospace 2>/dev/null || true
}

# With no reply, bash completes file names.
complete -o default -F _flowpaint flowpaint
