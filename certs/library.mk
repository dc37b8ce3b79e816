# An exported folder holds its own copy of the library. The gallery's copies are not in git, so each
# folder's GNUmakefile adds these rules, which take the library from the checkout.
include Makefile

.PRECIOUS: Dlpcf/%.v Dlpcf/%.lean

Dlpcf/%.v: $(checkout)/templates/coq/%.v
	@mkdir -p $(@D) && cp $< $@

Dlpcf/%.lean: $(checkout)/templates/lean/Dlpcf/%.lean
	@mkdir -p $(@D) && cp $< $@
