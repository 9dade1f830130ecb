# awk -f table.awk budgets.txt M4F_FIGURES M0_FIGURES
# Prints the figures beside their budgets as a Markdown table, and fails if one that CI guards is over.

FNR == 1 { file++ }
file == 1 && !/^#/ {
    keys[++count] = $1
    budget[$1, 2] = $2
    budget[$1, 3] = $3
    guarded[$1] = $4 == "yes"
    for (i = 5; i <= NF; i++) label[$1] = label[$1] " " $i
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
            over = budget[key, cpu] != "-" && figure[key, cpu] + 0 > budget[key, cpu] + 0
            printf " %10s | %8s |", (over ? "over " : "") figure[key, cpu], budget[key, cpu]
            failed += over && guarded[key]
        }
        print ""
    }
    exit failed > 0
}
