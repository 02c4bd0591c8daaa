# Packaging the VS Code extension. The Makefile includes this.

.PHONY: vsix

vsix:
	@tools/packages install editors
	@mkdir -p $(BUILD)
	cp LICENSE editors/vscode/LICENSE.txt
	cd editors/vscode && npx tsc && npx vsce package --allow-missing-repository \
	    --out '$(abspath $(BUILD))/squallc-$(VERSION).vsix'
