/-!
Lean finds the type of an exponent last of all, and until then tries each operator around it again and
again. With `Powers` open, `a ^ b` is at once the term that Lean would arrive at for two natural numbers.
-/
set_option autoImplicit false
namespace Dlpcf.Powers

private def usual (a b : Nat) : Nat := a ^ b

scoped macro_rules
  | `($a ^ $b) => `(@HPow.hPow Nat Nat Nat (@instHPow Nat Nat (@instPowNat Nat instNatPowNat)) $a $b)

example (a b : Nat) : a ^ b = usual a b := rfl

end Dlpcf.Powers
