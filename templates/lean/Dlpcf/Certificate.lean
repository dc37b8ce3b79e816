import Dlpcf.Soundness
import Dlpcf.Closures
import Dlpcf.Metering
import Dlpcf.Recursion
import Dlpcf.Arith.Replay
import Dlpcf.Meta.Run
/-! All that a certificate uses. -/
