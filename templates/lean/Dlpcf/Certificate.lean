import Dlpcf.Soundness
import Dlpcf.Feeding
import Dlpcf.Recursion
import Dlpcf.Arith.Replay
import Dlpcf.Meta.Run
/-! All that a certificate uses. -/
