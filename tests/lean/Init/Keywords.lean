/- The other words that core's `Init` reserves, so that using one as a name fails here too. -/
prelude
import Init.Boot

syntax "by_elab" "cbv_eval" "cbv_simproc" "cbv_simproc_decl" "declare_bitwise_int_theorems" : command
syntax "declare_bitwise_uint_theorems" "declare_int_theorems" "declare_simp_like_tactic" : command
syntax "declare_uint_theorems" "dsimproc" "dsimproc_decl" "eval_prec" "eval_prio" "exists" : command
syntax "grind_annotated" "grind_propagator" "include_str" "matches" "max_prec" "mod_cast" : command
syntax "norm_cast_add_elim" "register_try?_tactic" "run_cmd" "run_elab" "run_meta" "seal" "show_term" : command
syntax "simproc" "simproc_decl" "unif_hint" "unseal" "without_expected_type" "builtin_simproc" : command
syntax "builtin_dsimproc" : command
