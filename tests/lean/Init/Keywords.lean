/- The other tokens of core's `Init`, so that a file is split into tokens here as it is there. -/
prelude
import Init.Boot

syntax "builtin_cbv_simproc" "builtin_cbv_simproc_decl" "builtin_dsimproc" "builtin_dsimproc_decl" : command
syntax "builtin_grind_propagator" "builtin_simproc" "builtin_simproc_decl" "by_elab" "cbv_eval" : command
syntax "cbv_simproc" "cbv_simproc_decl" "declare_bitwise_int_theorems" "declare_bitwise_uint_theorems" : command
syntax "declare_int_theorems" "declare_simp_like_tactic" "declare_uint_theorems" "dsimproc" : command
syntax "dsimproc_decl" "eval_prec" "eval_prio" "exists" "grind_annotated" "grind_propagator" : command
syntax "include_str" "matches" "max_prec" "mod_cast" "norm_cast_add_elim" "register_sym_dsimp" : command
syntax "register_sym_simp" "run_cmd" "run_elab" "run_meta" "seal" "set_library_suggestions" : command
syntax "show_term" "simproc" "simproc_decl" "unif_hint" "unseal" "without_expected_type" : command

syntax "by?" "exact?%" "f!" "println!" "register_try?_tactic" "s!" "using!" "Macro.trace[" "Σ" "Σ'" : command
syntax "!=" "!~>" "#[" "#v[" "%[" "&&&" "*..." "*...*" "*...<" "*...=" "*>" ",*" ",*,?" ",+" ",+,?" : command
syntax "..." "...*" "...<" "...=" "//" "/\\" ":=~" ":=ₐ" ":=ₛ" ":~" ":ₐ" ":ₛ" "<$>" "<&&>" "<&>" "<*" : command
syntax "<*>" "<->" "<..." "<...*" "<...<" "<...=" "<<<" "<=" "<=<" "<|>" "<||>" "=<<" "==" "=?=" "=~" : command
syntax "=ₐ" "=ₛ" ">=" ">=>" ">>" ">>=" ">>>" "\\/" "]'" "^^" "^^^" "|>" "|||" "~>" "~~~" "×'" "⊕'" "⁻¹" : command
