# awk -f table.awk ceilings.txt M4F_FIGURES M0_FIGURES
# Prints the figures beside their ceilings as a Markdown table, and fails if one is over.

FNR == 1 { file++ }
file == 1 && !/^#/ {
    keys[++count] = $1
    ceiling[$1, 2] = $2
    ceiling[$1, 3] = $3
    for (i = 4; i <= NF; i++) label[$1] = label[$1] " " $i
}
file > 1 { figure[$1, file] = $2 }

END {
    printf "| %-52s | %10s | %8s | %10s | %8s |\n", "", "Cortex-M4F", "ceiling", "Cortex-M0", "ceiling"
    print "|------------------------------------------------------|-----------:|---------:|-----------:|---------:|"
    for (row = 1; row <= count; row++) {
        key = keys[row]
        if (!((key, 2) in figure)) continue
        printf "|%-53s |", label[key]
        for (cpu = 2; cpu <= 3; cpu++) {
            value = figure[key, cpu]
            over = ceiling[key, cpu] != "-" && value + 0 > ceiling[key, cpu] + 0
            printf " %10s | %8s |", (over ? "over " : "") value, ceiling[key, cpu]
            if (over) errors = errors "error:" label[key] " is " value ", over its ceiling of " ceiling[key, cpu] "\n"
        }
        print ""
    }
    printf "%s", errors > "/dev/stderr"
    exit errors != ""
}
