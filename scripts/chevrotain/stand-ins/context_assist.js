// Suggests the next tokens. Our language server completes from schemas instead.
export class ContentAssist {
  initContentAssist() {}
}
