import Dlpcf.Strict.Pivots
import Dlpcf.Arith.Replay
/-! All that a certificate of an OCaml file uses. -/
