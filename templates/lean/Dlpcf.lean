import Dlpcf.Machine
import Dlpcf.Index
import Dlpcf.Types
import Dlpcf.Rules
