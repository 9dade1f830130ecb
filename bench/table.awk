# awk -f table.awk budgets.txt M4F_FIGURES M0_FIGURES
# Prints the figures beside their budgets as a Markdown table, and fails if one is past its limit.

function past(value, bound) { return bound != "-" && value + 0 > bound + 0 }

FNR == 1 { file++ }
file == 1 && !/^#/ {
    keys[++count] = $1
    budget[$1, 2] = $2
    budget[$1, 3] = $3
    limit[$1, 2] = $4
    limit[$1, 3] = $5
    for (i = 6; i <= NF; i++) label[$1] = label[$1] " " $i
}
file > 1 { figure[$1, file] = $2 }

END {
    printf "| %-52s | %10s | %8s | %10s | %8s |\n", "", "Cortex-M4F", "budget", "Cortex-M0", "budget"
    print "|------------------------------------------------------|-----------:|---------:|-----------:|---------:|"
    for (row = 1; row <= count; row++) {
        key = keys[row]
        if (!((key, 2) in figure)) continue
        printf "|%-53s |", label[key]
        for (cpu = 2; cpu <= 3; cpu++) {
            value = figure[key, cpu]
            printf " %10s | %8s |", (past(value, budget[key, cpu]) ? "over " : "") value, budget[key, cpu]
            if (past(value, limit[key, cpu]))
                errors = errors "error:" label[key] " is " value ", past its limit of " limit[key, cpu] "\n"
        }
        print ""
    }
    printf "%s", errors > "/dev/stderr"
    exit errors != ""
}
