import './styles/tokens.css';
import './styles/base.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import { HufError } from '../src-shared/errors';
import AppShell from './shell/AppShell.vue';
import { connect } from './shell/connect';
import { useMessages } from './stores/messages';

const app = createApp(AppShell).use(createPinia());

// Whatever a click or a command throws ends here, so no failure goes unseen.
app.config.errorHandler = (error: unknown): void => {
  useMessages().fail(error);
  if (!(error instanceof HufError)) reportError(error);
};

await connect();
app.mount('#app');
